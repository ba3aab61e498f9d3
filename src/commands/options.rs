//! The settings: one table serves `--name value`, `:set name value`, help and completion.

use std::collections::BTreeSet;

use super::strategies::control_named;
use crate::engine::{AppMode, Control, Language, Notation, Order, Settings, Strategy};
use crate::host::Host;
use crate::source::{listed, nearest, quoted};

pub struct Setting {
    pub name: &'static str,
    pub about: &'static str,
    pub values: Values,
}

pub enum Values {
    /// Each choice with its other names.
    Choice {
        names: &'static [&'static [&'static str]],
        get: fn(&Settings) -> usize,
        set: fn(&mut Settings, usize),
    },
    Number(fn(&mut Settings) -> &mut u64),
    /// A number, where 0 is no limit.
    Limit(fn(&mut Settings) -> &mut u64),
    Switch(fn(&mut Options) -> &mut bool),
}

pub const SETTINGS: [Setting; 12] = [
    Setting {
        name: "strategy",
        about: "the evaluation strategy, or a file FILE.lmn with its rules",
        values: Values::Choice {
            names: &[
                &["value", "innermost", "cbv", "call-by-value"],
                &["outermost", "name", "cbn", "call-by-name"],
                &["need", "lazy", "call-by-need"],
                &["none"],
            ],
            get: |settings| settings.strategy as usize,
            set: |settings, index| *settings = settings.under(Strategy::ALL[index].into()),
        },
    },
    Setting {
        name: "language",
        about: "the language of queries and entries",
        values: Values::Choice {
            names: &[&["ccfl"], &["haskell"]],
            get: |settings| settings.language as usize,
            set: |settings, index| settings.language = [Language::Ccfl, Language::Haskell][index],
        },
    },
    Setting {
        name: "app",
        about: "whether known calls go through `app` rules",
        values: Values::Choice {
            names: &[&["inline"], &["explicit"]],
            get: |settings| settings.app as usize,
            set: |settings, index| settings.app = [AppMode::Inline, AppMode::Explicit][index],
        },
    },
    Setting {
        name: "order",
        about: "which enabled firing goes next",
        values: Values::Choice {
            names: &[&["default"], &["random"], &["text"]],
            get: |settings| settings.order as usize,
            set: |settings, index| settings.order = [Order::Default, Order::Random, Order::Text][index],
        },
    },
    Setting {
        name: "seed",
        about: "decides guards and the random order",
        values: Values::Number(|settings| &mut settings.seed),
    },
    Setting {
        name: "max-steps",
        about: "the most steps of a run",
        values: Values::Limit(|settings| &mut settings.max_steps),
    },
    Setting {
        name: "max-size",
        about: "the most live atoms and constructors",
        values: Values::Limit(|settings| &mut settings.max_size),
    },
    Setting {
        name: "max-states",
        about: "the most states to explore",
        values: Values::Limit(|settings| &mut settings.max_states),
    },
    Setting {
        name: "print-limit",
        about: "the most constructors to print",
        values: Values::Limit(|settings| &mut settings.print_limit),
    },
    Setting {
        name: "notation",
        about: "how atoms and rules are written in pictures",
        values: Values::Choice {
            names: &[&["paper"], &["source"]],
            get: |settings| settings.notation as usize,
            set: |settings, index| settings.notation = [Notation::Paper, Notation::Source][index],
        },
    },
    Setting {
        name: "hide-rules",
        about: "leave the rules out of LMNtal states",
        values: Values::Switch(|options| &mut options.settings.hide_rules),
    },
    Setting {
        name: "ascii",
        about: "draw without box characters",
        values: Values::Switch(|options| &mut options.ascii),
    },
];

/// What a run is for, which decides its default limits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Run,
    Step,
    Trace,
    Compare,
}

#[derive(Clone, Default)]
pub struct Options {
    settings: Settings,
    pub ascii: bool,
    pub at_prompt: bool,
    /// The settings that the user gave a value. Some of the others depend on the command.
    chosen: BTreeSet<&'static str>,
    /// The strategy of the last example. It holds until the user chooses one, or the language changes.
    suggested: Option<Strategy>,
}

impl Setting {
    /// The setting with this name, or with a name that only it starts with.
    pub fn named(name: &str) -> Result<&'static Setting, String> {
        let name = name.trim_start_matches('-');
        let matching: Vec<_> = SETTINGS.iter().filter(|setting| setting.name.starts_with(name)).collect();
        match (matching.as_slice(), nearest(name, SETTINGS.iter().map(|setting| setting.name))) {
            ([only], _) => Ok(only),
            ([], Some(near)) => Err(format!("there is no setting {}; did you mean `{near}`?", quoted(name))),
            ([], None) => Err(format!("there is no setting {}; there are {}", quoted(name), names(&SETTINGS, "and"))),
            _ => Err(format!("{} could be {}", quoted(name), names(matching, "or"))),
        }
    }

    /// The words that it takes, if it takes no number.
    pub fn words(&self) -> Vec<&'static str> {
        match self.values {
            Values::Choice { names, .. } => names.iter().map(|names| names[0]).collect(),
            Values::Switch(_) => vec!["on", "off"],
            Values::Number(_) | Values::Limit(_) => Vec::new(),
        }
    }

    pub fn summary(&self) -> String {
        match self.values {
            Values::Choice { .. } => listed(self.words(), "or"),
            _ => self.about.into(),
        }
    }

    fn refusal(&self, value: &str) -> String {
        let takes = match self.values {
            Values::Number(_) => "a whole number below 2^64".into(),
            Values::Limit(_) => "a whole number, or 0 for no limit".into(),
            _ => listed(self.words().into_iter().map(quoted), "or"),
        };
        format!("`{}` takes {takes}, not {}", self.name, quoted(value))
    }
}

fn names<'a>(settings: impl IntoIterator<Item = &'a Setting>, conjunction: &str) -> String {
    listed(settings.into_iter().map(|setting| quoted(setting.name)), conjunction)
}

impl Options {
    pub fn set(&mut self, setting: &Setting, value: &str) -> Result<(), String> {
        if value == "default" || (setting.name, value) == ("seed", "random") {
            self.suggested.take_if(|_| setting.name == "strategy");
            self.assign(setting, &Options::default().value(setting));
            self.chosen.remove(setting.name);
            return Ok(());
        }
        self.assign(setting, value).ok_or_else(|| setting.refusal(value))?;
        self.chosen.insert(setting.name);
        Ok(())
    }

    fn assign(&mut self, setting: &Setting, value: &str) -> Option<()> {
        let number = || value.replace(['_', ','], "").parse::<u64>().ok();
        match setting.values {
            Values::Choice { names, set, .. } => {
                set(&mut self.settings, names.iter().position(|names| names.contains(&value))?)
            }
            Values::Number(field) => *field(&mut self.settings) = number()?,
            Values::Limit(field) => {
                *field(&mut self.settings) = number().map(|most| if most == 0 { u64::MAX } else { most })?
            }
            Values::Switch(field) => *field(self) = matches!(value, "on" | "off").then_some(value == "on")?,
        }
        Some(())
    }

    /// The value as `set` takes it.
    fn value(&self, setting: &Setting) -> String {
        let mut copy = self.clone();
        match setting.values {
            _ if let ("strategy", Some(file)) = (setting.name, self.settings.file) => file.source.name.clone(),
            Values::Choice { names, get, .. } => names[get(&self.settings)][0].into(),
            Values::Limit(field) if *field(&mut copy.settings) == u64::MAX => "0".into(),
            Values::Number(field) | Values::Limit(field) => field(&mut copy.settings).to_string(),
            Values::Switch(field) => if *field(&mut copy) { "on" } else { "off" }.into(),
        }
    }

    /// The value that holds for a query.
    pub fn show(&self, setting: &Setting) -> String {
        match setting.name {
            "seed" if !self.chosen.contains("seed") => "random".into(),
            _ => Options { settings: self.settings(Purpose::Run, 0), ..self.clone() }.value(setting),
        }
    }

    /// `name value` for each setting that the user chose.
    pub fn choices(&self) -> Vec<String> {
        let chosen = SETTINGS.iter().filter(|setting| self.chosen.contains(setting.name));
        chosen.map(|setting| format!("{} {}", setting.name, self.value(setting))).collect()
    }

    pub fn language(&self) -> Language {
        self.settings.language
    }

    /// The language follows the files that are loaded.
    pub fn follow(&mut self, language: Language) {
        self.suggested.take_if(|_| language != self.settings.language);
        self.settings.language = language;
    }

    pub fn choose(&mut self, control: Control) {
        self.settings = self.settings.under(control);
        self.chosen.insert("strategy");
    }

    pub fn suggest(&mut self, strategy: Strategy) {
        self.settings.file = None;
        self.chosen.remove("strategy");
        self.suggested = Some(strategy);
    }

    pub fn has_chosen(&self, name: &str) -> bool {
        self.chosen.contains(name)
    }

    pub fn has_seed(&self) -> bool {
        self.chosen.contains("seed")
    }

    /// `drawn` is the seed unless the user chose one.
    pub fn settings(&self, purpose: Purpose, drawn: u64) -> Settings {
        let mut settings = self.settings;
        if !self.has_seed() {
            settings.seed = drawn;
        }
        if !self.chosen.contains("strategy") {
            settings.strategy = self.suggested.unwrap_or(settings.language.usual_strategy());
        }
        if !self.chosen.contains("notation") {
            settings.notation = settings.language.usual_notation();
        }
        settings.names_work = matches!(purpose, Purpose::Step | Purpose::Trace);
        match purpose {
            // Snapshots and checkpoints need room beside the state.
            Purpose::Step if !self.chosen.contains("max-size") => settings.max_size = 4_000_000,
            Purpose::Trace if !self.chosen.contains("max-steps") => settings.max_steps = 10_000,
            Purpose::Compare if !self.chosen.contains("max-steps") => settings.max_steps = 1_000_000,
            _ => {}
        }
        if self.at_prompt && !self.chosen.contains("print-limit") {
            settings.print_limit = 2_000;
        }
        settings
    }

    /// Takes over what the user changed in the stepper, and gives each change as `name value`.
    pub fn adopt(&mut self, before: Settings, after: Settings) -> Vec<String> {
        let [before, after] = [before, after].map(|settings| Options { settings, ..Options::default() });
        let changed = SETTINGS.iter().filter(|setting| before.value(setting) != after.value(setting));
        let adopted = changed.filter(|setting| {
            if setting.name == "strategy" {
                self.choose(after.settings.control());
            }
            setting.name == "strategy" || self.set(setting, &after.value(setting)).is_ok()
        });
        adopted.map(|setting| format!("{} {}", setting.name, after.value(setting))).collect()
    }
}

/// The strategy with this name, or with one of its other names.
pub fn strategy_named(name: &str) -> Result<Strategy, String> {
    let (setting, mut options) = (Setting::named("strategy")?, Options::default());
    options.assign(setting, name).map(|()| options.settings.strategy).ok_or_else(|| setting.refusal(name))
}

/// The settings that decide a run in the stepper, with their values.
pub fn listed_in_stepper(settings: &Settings) -> Vec<(&'static str, String)> {
    let options = Options { settings: *settings, ..Options::default() };
    let entry = |setting: &Setting| match options.value(setting) {
        none if none == "0" && matches!(setting.values, Values::Limit(_)) => (setting.name, "0 (none)".into()),
        value => (setting.name, value),
    };
    SETTINGS.iter().filter(|setting| !matches!(setting.name, "language" | "max-states" | "ascii")).map(entry).collect()
}

/// `:set` inside the stepper.
pub fn set_in_stepper(host: &dyn Host, settings: &mut Settings, name: &str, value: &str) -> Result<(), String> {
    let setting = Setting::named(name)?;
    let mut options = Options { settings: *settings, ..Options::default() };
    match (setting.name, value) {
        ("ascii", _) => return Err("set `ascii` at the prompt, or start with `--ascii`".into()),
        ("language", _) => return Err("set `language` at the prompt".into()),
        ("strategy", "default") => options.choose(settings.language.usual_strategy().into()),
        ("strategy", _) => options.choose(control_named(host, value, value.as_ref()).map_err(|errors| {
            let place = errors[0].labels.first().map(|label| format!("{}: ", label.0.place()));
            format!("{}{}", place.unwrap_or_default(), errors[0].message)
        })?),
        ("notation", "default") => options.settings.notation = settings.language.usual_notation(),
        ("seed", "random" | "default") => options.settings.seed = draw_seed(host),
        _ => options.set(setting, value)?,
    }
    *settings = options.settings;
    Ok(())
}

/// Short enough to type again.
pub fn draw_seed(host: &dyn Host) -> u64 {
    host.seed() % 1_000_000
}

#[cfg(test)]
pub mod tests {
    use super::*;

    /// `released` has each name of version 0.1.0, cut at its shortest prefix.
    pub fn assert_prefixes_hold(released: &str, named: impl Fn(&str) -> Option<&'static str>) {
        for (shortest, rest) in released.split(' ').map(|name| name.split_once('|').unwrap()) {
            let name = format!("{shortest}{rest}");
            (shortest.len()..=name.len()).for_each(|length| assert_eq!(named(&name[..length]), Some(&*name)));
        }
    }

    #[test]
    fn every_released_prefix_names_the_same_setting() {
        let released = "st|rategy ap|p o|rder se|ed max-ste|ps max-si|ze max-sta|tes p|rint-limit h|ide-rules as|cii";
        assert_prefixes_hold(released, |typed| Some(Setting::named(typed).ok()?.name));
    }
}
