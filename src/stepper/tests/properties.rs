//! What holds whatever is pressed.

use proptest::prelude::*;
use proptest::strategy::Strategy as Generator;

use super::*;
use crate::engine::{Order, Strategy};
use crate::view::layout::Look;
use crate::view::layout::geometry::Point;
use crate::view::layout::tests::{check, seeded, styles};

const QUERIES: [&str; 12] = [
    FIGURE_1,
    "fib 4",
    "fac 12",
    "let xs = 1 : map inc xs in take 3 xs",
    "let x = square 2 in (x + x, \"日本語\")",
    "coin x & coin y & x + y =:= z",
    "y =:= x + 1 & x =:= 2 & y =:= 4",
    "x + 1",
    "ring 3",
    "head []",
    NESTED,
    "{{a(X)}, {}}, b(X,Y), c(Y,Z), {d(Z), n(3). n(K) :- K > 0 | n(K-1), {e}}. {{e}, $p, @r}/ :- {$p, @r}.",
];

fn runs() -> impl Generator<Value = Run> {
    let choices = (prop::sample::select(&QUERIES), prop::sample::select(&Strategy::ALL), any::<(bool, u64)>());
    choices.prop_map(|(query, strategy, (is_random, seed))| {
        let order = if is_random { Order::Random } else { Order::Default };
        let settings = Settings { strategy, order, seed, max_steps: 60, ..Settings::default() };
        Run { settings, is_lmntal: query.ends_with('.'), ..run(strategy, query) }
    })
}

type Size = (u16, u16);

/// Groups of events, some of them after a new size of the screen.
fn events() -> impl Generator<Value = Vec<(Option<Size>, Vec<Event>)>> {
    let keys: Vec<_> = "→→→←↑↓⇱⇲⏎⇥⇤⌫⎋ 0139gGoacP/\\nNbrRp+-hjkl.ifFz&esvwxdtt:?日".chars().collect();
    let commands = [
        ":set⏎",
        ":break fib⏎",
        "/A⏎",
        ":versus none⏎",
        ":export a.svg 0..2⏎",
        ":set max-steps 3⏎",
        ":p 9⏎",
        ":export a.html⏎",
    ];
    let gestures = vec![Gesture::Click, Gesture::RightClick, Gesture::Drag, Gesture::Wheel(Point::new(0, -1))];
    let event = prop_oneof![
        12 => prop::sample::select(keys).prop_map(|key| vec![key_event(key)]),
        1 => prop::sample::select(commands.to_vec()).prop_map(|command| command.chars().map(key_event).collect()),
        2 => (prop::sample::select(gestures), 0..90u16, 0..26u16).prop_map(|(kind, x, y)| vec![Event::Mouse(kind, (x, y).into())]),
    ];
    let size = prop::option::weighted(0.12, prop_oneof![(1..8u16, 1..8u16), (1..150u16, 1..45u16)]);
    prop::collection::vec((size, event), 0..50)
}

impl std::fmt::Debug for Run {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} with {:?}", self.text, self.settings)
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn no_events_at_any_size_panic_or_part_the_screen_from_the_run(run in runs(), ascii: bool, events in events()) {
        Run { ascii, ..run }.open(|session| {
            for (size, group) in events {
                session.size = size.unwrap_or(session.size);
                group.iter().for_each(|event| _ = session.send(event));
                assert!(session.stepper.sides.iter().all(|side| side.step() == side.history.step()));
            }
        });
    }

    #[test]
    fn going_back_gives_the_very_screen_that_was_there(run in runs(), counts in prop::collection::vec(1..9u8, 1..8)) {
        run.open(|session| {
            let mut screens = Vec::new();
            for count in counts {
                screens.push((session.step(), session.buffer()));
                session.press(&format!("{count}→"));
            }
            for (step, screen) in screens.into_iter().rev() {
                while session.step() > step {
                    session.press("←");
                }
                assert_eq!(session.buffer(), screen);
            }
        });
    }

    #[test]
    fn one_seed_gives_the_run_that_the_bare_engine_takes(run in runs()) {
        let mut engine = run.engine(&run.settings);
        while engine.end().is_none() && engine.steps() < run.settings.max_steps {
            engine.advance(run.settings.max_steps - engine.steps());
        }
        run.open(|session| {
            let stepped = session.press("3→←e⎋x⎋⇲⇱→⇲").stepper.side().history.engine();
            assert_eq!((stepped.answer(), stepped.tally()), (engine.answer(), engine.tally()));
        });
    }

    #[test]
    fn the_states_of_real_runs_are_laid_out_cleanly(run in runs(), step in 0..40u64) {
        run.open(|session| {
            let side = session.press(&format!("{step}g")).stepper.side();
            for style in styles(78).filter(|style| !run.is_lmntal || style.look != Look::Rows) {
                [&side.state, side.shown()].into_iter().for_each(|state| check(state, &style));
            }
        });
    }
}

#[test]
fn every_pane_is_drawn_at_every_small_size() {
    for keys in ["→", "v", "e", "ve", "?", ":se", "d⇲", ":nonsense⏎"] {
        run(Strategy::Value, "x =:= 1 & y =:= 2").open(|session| {
            session.press(keys);
            for size in [1, 2, 3, 5, 9, 14].into_iter().flat_map(|width| (1..=13).map(move |height| (width, height))) {
                session.size = size;
                assert_eq!(session.screen().lines().count(), usize::from(size.1));
            }
        });
    }
}
