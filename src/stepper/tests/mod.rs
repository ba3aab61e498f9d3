//! Keys in, screens out, on the real engines.

mod derivations;
mod exports;
mod input;
mod manual;
mod moves;
mod notation;
mod properties;
mod room;
mod screens;
mod sizes;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;

use super::controls::event::{Event, Gesture, Key, KeyCode};
use super::screen::theme::Theme;
use super::{Stepper, screen, steady_window};
use crate::commands::workspace::{Subject, Workspace};
use crate::engine::{Engine, Language, Settings, Strategy};
use crate::host::Memory;
use crate::source::Source;
use crate::view::text;

const PROGRAM: &str = "\
def add x y = x + y
def addOne = add 1
def fac x = case x of 1 -> x ;
                      n -> n * fac (n-1)
def fib n = case n of 0 -> 0 ; 1 -> 1 ;
                      m -> fib (m-1) + fib (m-2)
def square x = x * x
def inc x = 1 + x
def spin n = spin (n + 1)
def coin x = True -> x =:= 0 | True -> x =:= 1
def relay from to = from =:= token : _ -> to =:= [token + 1] & (token > 9 -> Fail | token <= 9 -> Success)
def ring n = with a, b, c, d, e in relay a b & relay b c & relay c d & relay d e & a =:= [n]
";

const FIGURE_1: &str = "add (addOne (6+1)) (addOne 8)";
const FIGURE_5: &str = "fac (inc (inc 3))";

const NESTED: &str = "{ask(L), {n(1). n(X) :- X < 3 | n(X+1)}}, server{reply(L)}.";

fn load(name: &str, text: &str) -> Workspace {
    Workspace::load(&Memory::default(), vec![Source::new(name, text)], Language::Ccfl).unwrap().0
}

thread_local! {
    static LOADED: Workspace = load("demo.ccfl", PROGRAM);
    static HASKELL: Workspace = {
        let texts = [include_str!("../../../sessions/Sorting.hs"), include_str!("../../../sessions/Fibs.hs"), include_str!("../../../sessions/Greeting.hs")];
        load("Demo.hs", &texts.concat())
    };
}

/// What a stepper is opened on.
#[derive(Clone)]
struct Run {
    /// A query, or an LMNtal program.
    text: String,
    is_lmntal: bool,
    settings: Settings,
    size: (u16, u16),
    colour: bool,
    ascii: bool,
    path: Vec<usize>,
}

fn run(strategy: Strategy, query: &str) -> Run {
    let settings = Settings { strategy, ..Settings::default() };
    Run {
        text: query.to_string(),
        is_lmntal: false,
        settings,
        size: (80, 24),
        colour: true,
        ascii: false,
        path: vec![],
    }
}

fn haskell(strategy: Strategy, query: &str) -> Run {
    let mut run = run(strategy, query);
    (run.settings.language, run.settings.notation) = (Language::Haskell, Language::Haskell.usual_notation());
    run
}

fn lmntal(program: &str) -> Run {
    Run { is_lmntal: true, ..run(Strategy::Value, program) }
}

impl Run {
    fn subject(&self) -> Subject {
        if self.is_lmntal {
            return Subject::Process { program: crate::lmntal::tests::program(&self.text), name: "demo.lmn".into() };
        }
        let loaded = if self.settings.language == Language::Haskell { &HASKELL } else { &LOADED };
        loaded.with(|workspace| workspace.query(&Source::new("<query>", &self.text)).unwrap())
    }

    fn engine(&self, settings: &Settings) -> Box<dyn Engine> {
        self.subject().start(settings)
    }

    fn open<T>(&self, user: impl FnOnce(&mut Session) -> T) -> T {
        let (host, theme) = (Rc::new(Memory::default()), Theme { colour: self.colour, ascii: self.ascii });
        let stepper = Stepper::new(host.clone(), self.subject(), self.settings, theme, steady_window, &self.path);
        user(&mut Session { stepper, size: self.size, host })
    }

    fn after(&self, keys: &str) -> String {
        self.open(|session| session.press(keys).screen())
    }
}

struct Session {
    stepper: Stepper,
    size: (u16, u16),
    host: Rc<Memory>,
}

impl Session {
    /// As in the real loop, the screen is drawn before each event.
    fn send(&mut self, event: &Event) -> &mut Self {
        self.buffer();
        self.stepper.handle(event, &mut |_| true);
        self
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            self.send(&key_event(key));
        }
        self
    }

    /// Clicks on the first place where the screen shows `label`.
    fn click(&mut self, gesture: Gesture, label: &str) -> &mut Self {
        let screen = self.screen();
        let mut places = (0..).zip(screen.lines()).filter_map(|(row, line)| Some((row, &line[..line.find(label)?])));
        let (row, before) = places.next().unwrap_or_else(|| panic!("no {label} on\n{screen}"));
        self.send(&Event::Mouse(gesture, (text::width(before) as u16, row).into()))
    }

    fn buffer(&mut self) -> Buffer {
        let mut terminal = Terminal::new(TestBackend::new(self.size.0, self.size.1)).unwrap();
        terminal.draw(|frame| screen::draw(&mut self.stepper, frame)).unwrap().buffer.clone()
    }

    fn screen(&mut self) -> String {
        let buffer = self.buffer();
        let lines = buffer.content.chunks(buffer.area.width.into()).map(|cells| {
            let mut line = String::new();
            for (column, cell) in cells.iter().enumerate() {
                // A wide character has filled this column already.
                if text::width(&line) == column {
                    line.push_str(cell.symbol());
                }
            }
            format!("{}\n", line.trim_end())
        });
        lines.collect()
    }

    fn step(&self) -> u64 {
        self.stepper.side().step()
    }

    fn term(&self) -> &str {
        &self.stepper.side().state.term.text
    }

    #[track_caller]
    fn shows(&mut self, words: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(words), "no {words:?} on\n{screen}");
        self
    }
}

/// A character stands for its key; `⇱` is Home, `⇲` End, `⏎` Enter, `⇥` Tab and `⎋` Esc.
fn key_event(key: char) -> Event {
    let code = match key {
        '→' => KeyCode::Right,
        '←' => KeyCode::Left,
        '↑' => KeyCode::Up,
        '↓' => KeyCode::Down,
        '⇱' => KeyCode::Home,
        '⇲' => KeyCode::End,
        '⏎' => KeyCode::Enter,
        '⇥' => KeyCode::Tab,
        '⇤' => KeyCode::BackTab,
        '⌫' => KeyCode::Backspace,
        '⎋' => KeyCode::Esc,
        _ => KeyCode::Char(key),
    };
    Event::Key(Key { code, control: false, alt: false })
}
