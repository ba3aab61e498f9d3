//! Random legal programs over few names, so that their rules often apply.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// A place for a link, until the links are dealt.
const HOLE: char = '#';

pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|at| items.swap(at, self.below(at + 1)));
    }

    pub fn program(&mut self) -> String {
        let rules: String = (0..2 + self.below(4)).map(|_| self.rule() + ".\n").collect();
        let inner_rules = (0..self.below(3)).map(|_| format!("({})", self.rule())).collect();
        rules + &self.state(inner_rules) + "."
    }

    /// Some rules are zerostep from the start, and some membranes are given the callback later.
    pub fn program_with_zerostep(&mut self) -> String {
        let mut rules = || (0..1 + self.below(3)).map(|_| self.rule() + ".\n").collect::<String>();
        let (usual, outer, inner) = (rules(), rules(), rules());
        let [outer, inner] = [outer, inner].map(|rules| format!("{{'$callback'(zerostep). {rules}}}"));
        let state = self.state(vec![inner, "(b :- '$callback'(zerostep))".into()]);
        format!("{usual}{outer}. {{a, $p, @r}} :- {{'$callback'(zerostep), $p, @r}}. {state}.")
    }

    /// Atoms and membranes without free links, among which the given parts are placed.
    pub fn state(&mut self, mut parts: Vec<String>) -> String {
        parts.extend((0..4 + self.below(8)).map(|_| self.atom()));
        let state = self.nest(parts, 4);
        self.deal(&state, Vec::new(), "S")
    }

    fn atom(&mut self) -> String {
        self.pick(&[
            "a", "a", "b", "f(#)", "f(#)", "g(#)", "p(#,#)", "p(#,#)", "n(1)", "n(2)", "n(#)", "n(!A)", "f(!B)",
        ])
        .into()
    }

    /// Puts some of the parts into membranes.
    fn nest(&mut self, mut parts: Vec<String>, most: usize) -> String {
        for _ in 0..self.below(most + 1) {
            self.shuffle(&mut parts);
            let inner = parts.split_off(parts.len() - self.below(parts.len().min(3) + 1));
            parts.push(format!("{{{}}}", inner.join(", ")));
        }
        parts.join(", ")
    }

    /// Fills the holes with the given links, once each, and with new ones, twice each.
    fn deal(&mut self, text: &str, mut links: Vec<String>, prefix: &str) -> String {
        let mut text = text.to_string();
        while text.matches(HOLE).count() < links.len() || (text.matches(HOLE).count() + links.len()) % 2 == 1 {
            text = format!("{}, {text}", self.pick(&["f(#)", "g(#)", "1(#)"]));
        }
        let pairs = (text.matches(HOLE).count() - links.len()) / 2;
        links.extend((0..2 * pairs).map(|at| format!("{prefix}{}", at / 2)));
        self.shuffle(&mut links);
        text.split(HOLE)
            .zip(links.iter().map(String::as_str).chain([""]))
            .flat_map(|(before, link)| [before, link])
            .collect()
    }

    fn rule(&mut self) -> String {
        let mut sides = Sides::default();
        let head = self.head(&mut sides, 0).join(", ");
        let holes = head.matches(HOLE).count();
        let free: Vec<String> = (0..holes - 2 * self.below(holes / 2 + 1)).map(|at| format!("X{at}")).collect();
        let head = self.deal(&head, free.clone(), "H");
        sides.body.extend((0..self.below(3)).map(|_| self.atom()));
        sides.body.extend((self.below(4) == 0).then(|| "# = #".into()));
        sides.body.extend((self.below(6) == 0).then(|| "!A >< !B".into()));
        sides.guard.extend((self.below(12) == 0).then(|| "uniq".into()));
        let body = self.nest(sides.body, 2);
        format!("{head} :- {} | {}", sides.guard.join(", "), self.deal(&body, free, "B"))
    }

    fn head(&mut self, sides: &mut Sides, depth: usize) -> Vec<String> {
        let count = if depth == 0 { 1 + self.below(2) } else { self.below(2) };
        let part = |_| {
            sides.names += 1;
            match self.below(8) {
                0..3 if depth < 2 => self.membrane(sides, depth),
                3 | 4 => self.typed(sides),
                _ => self.atom(),
            }
        };
        (0..count).map(part).collect()
    }

    fn typed(&mut self, sides: &mut Sides) -> String {
        let name = format!("T{}", sides.names);
        sides.guard.push(
            self.pick(&["int(#)", "ground(#)", "ground(#)", "unary(#)", "# > 1", "num(#) < 3", "hlground(#)"])
                .replace(HOLE, &name),
        );
        sides.body.extend((0..self.below(3)).map(|_| self.pick(&["n(?)", "# = ?"]).replace('?', &name)));
        format!("{}({name})", self.pick(&["n", "f"]))
    }

    fn membrane(&mut self, sides: &mut Sides, depth: usize) -> String {
        let number = sides.names;
        let mut parts = self.head(sides, depth + 1);
        if self.below(2) == 0 {
            parts.push(format!("@r{number}"));
            sides.body.extend((0..self.pick(&[0, 1, 1, 2])).map(|_| format!("@r{number}")));
        }
        let links = self.pick(&[None, Some(""), Some(""), Some(""), Some("[]"), Some("[#]"), Some("[#|*Z?]")]);
        if let Some(links) = links {
            let context = format!("$p?{links}").replace('?', &number.to_string());
            let uses = if links.is_empty() || links.contains('*') { 1 } else { self.below(3) };
            sides.body.extend(std::iter::repeat_n(context.clone(), uses));
            parts.push(context);
            let forbidden = self.pick(&["a", "b, $rest", "f(Y), $rest", "{}, $rest"]);
            sides.guard.extend((self.below(5) == 0).then(|| format!("\\+($p{number} = ({forbidden}))")));
        }
        format!("{{{}}}{}", parts.join(", "), self.pick(&["", "", "", "/"]))
    }
}

#[derive(Default)]
struct Sides {
    guard: Vec<String>,
    body: Vec<String>,
    names: usize,
}
