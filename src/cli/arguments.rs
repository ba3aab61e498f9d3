//! The command line's grammar.

use std::ffi::OsStr;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, CommandFactory, Parser, Subcommand, ValueHint};

use crate::commands::Sizes;
use crate::commands::formats::{AnswerFormat, Dialect, Named, SpaceFormat};
use crate::commands::options::{Options, SETTINGS, Setting, Values, strategy_named};
use crate::commands::strategies::control_named;
use crate::commands::workspace::is_lmntal;
use crate::engine::Language;
use crate::host::Host;
use crate::run::Steps;
use crate::source::Diagnostic;
use crate::view::Format;
use crate::view::costs::ProfileFormat;
use crate::view::derivation::DerivationFormat;

const EXAMPLES: &str = "\
Examples:
  ccfl                                        the REPL; there, try `:example figure-1`
  ccfl Lab3.hs                                the REPL, on a Haskell file
  ccfl eval Main.hs -- one two                run `main` with arguments
  ccfl eval -e 'sum [1..100]'                 an answer
  ccfl step fac.ccfl -e 'fac 3'               walk through the run
  ccfl compare -e 'fst (1, 2 ^ 100)'          what each strategy costs
  ccfl trace fac.ccfl -e 'fac 2' -o fac.svg   a figure
  ccfl eval -e 'take 3 [1..]' --strategy need
  ccfl explore sort.lmn                       all states of an LMNtal program

Exit status:
  0 a value or Success, 1 Fail or a run-time error, 2 a usage, syntax or type error,
  3 suspended, 4 a limit was reached, 130 interrupted";

/// Watch an evaluation strategy at work, as the rewriting of nested membranes.
#[derive(Parser)]
#[command(name = "ccfl", version, after_help = EXAMPLES, override_usage = "ccfl [OPTIONS] [FILE]...\n       ccfl [OPTIONS] <COMMAND>")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<CliCommand>,
    /// Programs to load into the REPL
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// Print this query's answer in place of starting the REPL
    #[arg(short, long, allow_hyphen_values = true)]
    pub expr: Option<String>,
    #[command(flatten)]
    pub answer: AnswerOptions,
    /// After a Haskell file: run `main` with these arguments
    #[arg(last = true, value_name = "ARG")]
    pub rest: Vec<PathBuf>,
}

#[derive(Args)]
pub struct AnswerOptions {
    /// How to print the answer
    #[arg(long, value_parser = named::<AnswerFormat>(), default_value = "text")]
    pub format: AnswerFormat,
    /// List each outcome of the guards' choices, with its probability
    #[arg(long)]
    pub all: bool,
}

#[derive(Args)]
pub struct Inputs {
    /// Programs in CCFL, Haskell (.hs, .lhs) or LMNtal (.lmn)
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
    /// The query; for Haskell it may be left to `main`, and an LMNtal program needs none
    #[arg(short, long, allow_hyphen_values = true)]
    pub expr: Option<String>,
    /// After a Haskell file: the program's arguments
    #[arg(last = true, value_name = "ARG")]
    pub rest: Vec<PathBuf>,
}

impl Inputs {
    /// The files and the program's arguments. What follows `--` is more files, unless Haskell comes before it.
    pub fn split(&self, language: Language) -> (Vec<PathBuf>, Vec<String>) {
        if language == Language::Haskell || self.files.iter().any(|file| Language::of_file(file) == Language::Haskell) {
            return (self.files.clone(), self.rest.iter().map(|word| word.display().to_string()).collect());
        }
        ([&self.files[..], &self.rest].concat(), Vec::new())
    }
}

#[derive(Subcommand)]
pub enum CliCommand {
    /// Walk through a run, forward and back
    #[command(after_help = "Example:\n  ccfl step -e 'map (* 2) [1, 2]' --strategy need")]
    Step(Inputs),
    /// Print the answer
    #[command(after_help = "\
Examples:
  ccfl eval -e 'x =:= 3 + 4'
  ccfl eval dice.ccfl -e 'dice x' --all")]
    Eval {
        #[command(flatten)]
        input: Inputs,
        #[command(flatten)]
        answer: AnswerOptions,
    },
    /// Print every step, as text, as a figure or as a web page
    #[command(after_help = "\
Examples:
  ccfl trace -e 'sum [1, 2]' --format terms
  ccfl trace fac.ccfl -e 'fac 3' --steps 0..4 -o fac.tex
  ccfl trace fac.ccfl -e 'fac 3' --versus need -o fac.html")]
    Trace {
        #[command(flatten)]
        input: Inputs,
        /// How to print them [default: by the ending of the output file, else text]
        #[arg(long, value_parser = named::<Format>())]
        format: Option<Format>,
        /// Only these steps: A..B, A.., ..B, N, or several with commas
        #[arg(long, value_name = "A..B")]
        steps: Option<Steps>,
        /// In a web page, show the run under this strategy beside it
        #[arg(long, value_name = "STRATEGY", value_parser = OrFile(built_in))]
        versus: Option<String>,
        /// Write to this file
        #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
        output: Option<PathBuf>,
    },
    /// Print the run as a textbook would: a line for each equation used
    #[command(after_help = "\
Examples:
  ccfl derive -e 'foldr (+) 0 [1, 2]' --strategy need
  ccfl derive sort.hs -e 'isort [2,1]' --skip insert -o isort.tex
  ccfl derive sort.hs -e 'isort [2,1]' --check answers/*.txt")]
    Derive {
        #[command(flatten)]
        input: Inputs,
        /// How to print it [default: by the ending of the output file, else text]
        #[arg(long, value_parser = named::<DerivationFormat>())]
        format: Option<DerivationFormat>,
        /// Show the equations of these functions of the library, or of `all`
        #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
        into: Vec<String>,
        /// Make each call of these functions one line
        #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
        skip: Vec<String>,
        /// Mark the derivations in these files in place of printing one
        #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with = "output", value_hint = ValueHint::FilePath)]
        check: Vec<PathBuf>,
        /// With --check, let no line be left out
        #[arg(long, requires = "check")]
        every_line: bool,
        /// With --check, let any redex go next, whatever the strategy
        #[arg(long, requires = "check")]
        any_order: bool,
        /// Write to this file
        #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
        output: Option<PathBuf>,
    },
    /// Write a derivation yourself, and have each line judged at once
    #[command(after_help = "Example:\n  ccfl practice sort.hs -e 'isort [2,1]' --strategy value")]
    Practice {
        #[command(flatten)]
        input: Inputs,
        /// Ask for the equations of these functions of the library, or of `all`
        #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
        into: Vec<String>,
        /// Make each call of these functions one line
        #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
        skip: Vec<String>,
        /// Let no line be left out
        #[arg(long)]
        every_line: bool,
        /// Let any redex go next, whatever the strategy
        #[arg(long)]
        any_order: bool,
    },
    /// Count the steps under each strategy
    #[command(after_help = "Example:\n  ccfl compare -e 'let x = 2 + 3 in x * x'")]
    Compare(Inputs),
    /// Plot the size of a run, and tell where its steps go
    #[command(after_help = "\
Examples:
  ccfl profile -e 'foldl (+) 0 [1..1000]' --strategy need --versus value
  ccfl profile sort.hs -e 'isort [n,n-1..1]' --grow n=100,200,400 -o isort.svg")]
    Profile {
        #[command(flatten)]
        input: Inputs,
        /// How to print it [default: by the ending of the output file, else text]
        #[arg(long, value_parser = named::<ProfileFormat>())]
        format: Option<ProfileFormat>,
        /// Put these strategies in the same plot
        #[arg(long, value_name = "STRATEGY,...", value_delimiter = ',', value_parser = OrFile(built_in))]
        versus: Vec<String>,
        /// Run the query with a variable at each size, and name the growth
        #[arg(long, value_name = "NAME=N,...")]
        grow: Option<Sizes>,
        /// Write to this file
        #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
        output: Option<PathBuf>,
    },
    /// Find all states, under every order and choice
    #[command(after_help = "Example:\n  ccfl explore race.ccfl -e 'race winner' --format dot | dot -Tsvg > race.svg")]
    Explore {
        #[command(flatten)]
        input: Inputs,
        /// How to print them
        #[arg(long, value_parser = named::<SpaceFormat>(), default_value = "text")]
        format: SpaceFormat,
        /// Follow only the orders that can change a final state
        #[arg(long)]
        reduced: bool,
    },
    /// Print the rules
    #[command(after_help = "\
Examples:
  ccfl compile fac.ccfl
  ccfl compile fac.ccfl -e 'fac 3' --dialect slim > fac.lmn
  ccfl compile --control --strategy value > mine.lmn")]
    Compile {
        #[command(flatten)]
        input: Inputs,
        /// How to write them
        #[arg(long, value_parser = named::<Dialect>(), default_value = "paper")]
        dialect: Dialect,
        /// Print only the control rules of the strategy, as a file that `--strategy` takes
        #[arg(long)]
        control: bool,
    },
    /// Print only errors and warnings
    Check {
        /// The files of one program
        #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
        files: Vec<PathBuf>,
    },
    /// Run sessions that `:save` recorded
    #[command(after_help = "Example:\n  ccfl replay --check sessions/*.session")]
    Replay {
        /// Session files
        #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
        files: Vec<PathBuf>,
        /// Show only where the output differs from the recorded one, and write no file
        #[arg(long)]
        check: bool,
    },
    /// Print a script that completes this command line in a shell
    #[command(after_help = "Example:\n  source <(ccfl completions bash)")]
    Completions { shell: clap_complete::Shell },
}

fn named<T: Named + Send + Sync>() -> impl TypedValueParser<Value = T> {
    let names = T::ALL.iter().map(|(name, _, help)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(names).try_map(|name| T::named(&name, "there is").map_err(|error| error.message))
}

fn built_in(name: &str) -> Result<String, String> {
    strategy_named(name).map(|_| name.into())
}

/// Takes the name of a strategy file too.
#[derive(Clone)]
struct OrFile<Parser>(Parser);

impl<Parser: TypedValueParser<Value = String>> TypedValueParser for OrFile<Parser> {
    type Value = String;

    fn parse_ref(&self, command: &clap::Command, flag: Option<&Arg>, value: &OsStr) -> Result<String, clap::Error> {
        if is_lmntal(value) { Ok(value.display().to_string()) } else { self.0.parse_ref(command, flag, value) }
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        self.0.possible_values()
    }
}

pub fn grammar() -> clap::Command {
    let grammar = Arguments::command().mut_arg("format", |format| format.requires("expr"));
    grammar.mut_arg("all", |all| all.requires("expr")).next_help_heading("Settings").args(SETTINGS.iter().map(flag))
}

fn flag(setting: &'static Setting) -> Arg {
    let help = setting.about[..1].to_uppercase() + &setting.about[1..];
    let flag = Arg::new(setting.name).long(setting.name).global(true).overrides_with(setting.name);
    let number = |value: &str| Options::default().set(setting, value).map(|()| value.to_string());
    match setting.values {
        Values::Choice { names, .. } => {
            let choices = names.iter().map(|names| PossibleValue::new(names[0]).aliases(names[1..].iter().copied()));
            let (flag, parser) = (flag.help(help).value_name("NAME"), PossibleValuesParser::new(choices));
            if setting.name == "strategy" { flag.value_parser(OrFile(parser)) } else { flag.value_parser(parser) }
        }
        Values::Number(_) => flag.help(help).value_name("N").allow_negative_numbers(true).value_parser(number),
        Values::Limit(_) => {
            flag.help(help + "; 0 is no limit").value_name("N").allow_negative_numbers(true).value_parser(number)
        }
        Values::Switch(_) => flag.help(help).action(ArgAction::Set).num_args(0).default_missing_value("on"),
    }
}

pub fn options(host: &dyn Host, matches: &ArgMatches) -> Result<Options, Vec<Diagnostic>> {
    let mut options = Options::default();
    for setting in &SETTINGS {
        match matches.get_one::<String>(setting.name) {
            Some(name) if setting.name == "strategy" => options.choose(control_named(host, name, name.as_ref())?),
            Some(value) => options.set(setting, value).map_err(|message| vec![Diagnostic::error(message)])?,
            None => {}
        }
    }
    Ok(options)
}
