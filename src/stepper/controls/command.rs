//! The commands after `:`.

use std::io::{self, Write};

use super::keys::Topic;
use crate::commands::options::set_in_stepper;
use crate::commands::{Trace, TracedRun, files, write_trace};
use crate::engine::{End, Settings};
use crate::run::history::History;
use crate::run::{Steps, Watch};
use crate::source::{nearest, quoted};
use crate::stepper::Stepper;
use crate::stepper::screen::{help, inspect};
use crate::stepper::session::motion::{Autoplay, Direction};
use crate::view::Format;

/// The error is a sentence for the last line of the screen.
type Response = Result<(), String>;
type Run = fn(&mut Stepper, &str, Watch) -> Response;

struct StepperCommand {
    name: &'static str,
    arguments: &'static str,
    help: &'static str,
    run: Run,
}

const fn command(name: &'static str, arguments: &'static str, run: Run, help: &'static str) -> StepperCommand {
    StepperCommand { name, arguments, help, run }
}

const COMMANDS: [StepperCommand; 11] = [
    command("set", "NAME VALUE", set, "change a setting; alone, list them"),
    command("goto", "N", goto, "go to step N; so does :N"),
    command("until", "RULE", until, "run until the rule fires"),
    command("back", "RULE", back, "go back to where the rule fired"),
    command("break", "NAME", breakpoint, "set or clear a breakpoint; alone, list them"),
    command("clear", "", clear, "clear all breakpoints"),
    command("play", "SPEED", play, "play this many steps a second"),
    command("versus", "STRATEGY", versus, "show that strategy beside this one"),
    command("export", "FILE A..B", export, "write steps as .html .svg .tex .dot .json .txt"),
    command("help", "", show_help, "list the keys"),
    command("quit", "", quit, "leave the stepper"),
];

pub fn topic() -> Topic {
    let entries = COMMANDS.iter().map(|command| (format!(":{} {}", command.name, command.arguments), command.help));
    Topic { title: "Commands (any unique prefix will do)", entries: entries.collect() }
}

fn candidates(prefix: &str) -> Vec<&'static StepperCommand> {
    COMMANDS.iter().filter(|command| command.name.starts_with(prefix)).collect()
}

pub fn complete(line: &str) -> String {
    match candidates(line)[..] {
        [only] => format!("{} ", only.name),
        _ => line.to_string(),
    }
}

/// What may follow the line so far.
pub fn hint(line: &str) -> String {
    match line.split_once(' ').map(|(name, rest)| (candidates(name), rest)) {
        None => candidates(line).iter().map(|command| command.name).collect::<Vec<_>>().join(" "),
        Some((commands, "")) if commands.len() == 1 => format!("{}: {}", commands[0].arguments, commands[0].help),
        Some(_) => String::new(),
    }
}

pub fn run(stepper: &mut Stepper, line: &str, watch: Watch) -> Response {
    let line = line.trim().trim_start_matches(':');
    let (name, rest) = line.split_once(' ').unwrap_or((line, ""));
    match candidates(name)[..] {
        _ if line.is_empty() => Ok(()),
        _ if line.starts_with(|first: char| first.is_ascii_digit()) => goto(stepper, line, watch),
        [command] => (command.run)(stepper, rest.trim(), watch),
        [] => Err(format!("There is no command `:{name}` here: `?` lists them.")),
        [first, second, ..] => Err(format!("`:{name}` could be `:{}` or `:{}`.", first.name, second.name)),
    }
}

fn set(stepper: &mut Stepper, rest: &str, watch: Watch) -> Response {
    if rest.is_empty() {
        stepper.overlay = Some(inspect::settings(&stepper.side().settings));
        return Ok(());
    }
    let (name, value) = rest.split_once(' ').unwrap_or((rest, ""));
    let mut settings = stepper.side().settings;
    set_in_stepper(&*stepper.host, &mut settings, name, value.trim())?;
    stepper.change_settings(settings, watch);
    Ok(())
}

fn goto(stepper: &mut Stepper, rest: &str, watch: Watch) -> Response {
    let step = rest.replace([',', '_'], "").parse().map_err(|_| format!("`{rest}` is not the number of a step."))?;
    stepper.go(step, watch);
    Ok(())
}

fn until(stepper: &mut Stepper, rest: &str, watch: Watch) -> Response {
    find(stepper, Direction::Later, rest, watch)
}

fn back(stepper: &mut Stepper, rest: &str, watch: Watch) -> Response {
    find(stepper, Direction::Earlier, rest, watch)
}

fn find(stepper: &mut Stepper, direction: Direction, rule: &str, watch: Watch) -> Response {
    if !rule.is_empty() {
        stepper.stops.rule = Some(rule_named(stepper, rule)?.to_string());
    } else if stepper.stops.rule.is_none() {
        return Err("Name a rule, such as `A`, `+` or one of your functions.".to_string());
    }
    stepper.run_to_rule(direction, 1, watch);
    Ok(())
}

/// The name without brackets, unless nothing in the run has it. The screen writes a control rule as `(A)`,
/// and a program writes an operator as `(+)`.
fn rule_named<'a>(stepper: &Stepper, typed: &'a str) -> Result<&'a str, String> {
    let name = typed.strip_prefix('(').and_then(|name| name.strip_suffix(')')).unwrap_or(typed);
    let known: Vec<_> = stepper.sides.iter().flat_map(|side| side.history.engine().rule_names()).collect();
    if known.contains(&name) || stepper.stops.breakpoints.contains(name) {
        return Ok(name);
    }
    let near = nearest(name, known).map(|near| format!(" Did you mean {}?", quoted(near)));
    Err(format!("This run has no function or rule {}.{}", quoted(name), near.unwrap_or_default()))
}

fn breakpoint(stepper: &mut Stepper, rest: &str, _: Watch) -> Response {
    if rest.is_empty() {
        let names: Vec<_> = stepper.stops.breakpoints.iter().map(String::as_str).collect();
        stepper.say(format!("Breakpoints: {}.", if names.is_empty() { "none".to_string() } else { names.join(", ") }));
    }
    let names: Vec<_> = rest.split_whitespace().map(|name| rule_named(stepper, name)).collect::<Result<_, _>>()?;
    names.into_iter().for_each(|name| stepper.toggle_breakpoint(name));
    Ok(())
}

fn clear(stepper: &mut Stepper, _: &str, _: Watch) -> Response {
    stepper.stops.breakpoints.clear();
    Ok(())
}

fn play(stepper: &mut Stepper, rest: &str, _: Watch) -> Response {
    if !rest.is_empty() {
        let (least, most) = Autoplay::SPEEDS.into_inner();
        let speed = rest.parse().ok().filter(|speed| Autoplay::SPEEDS.contains(speed));
        stepper.set_speed(speed.ok_or(format!("A speed is a number of steps a second, from {least} to {most}."))?);
    }
    stepper.autoplay.is_on = true;
    Ok(())
}

fn versus(stepper: &mut Stepper, rest: &str, watch: Watch) -> Response {
    let mut settings = stepper.sides[0].settings;
    set_in_stepper(&*stepper.host, &mut settings, "strategy", rest)?;
    stepper.open_beside(settings.control(), watch);
    Ok(())
}

fn export(stepper: &mut Stepper, rest: &str, watch: Watch) -> Response {
    let side = stepper.side();
    let is_steps = |word: &str| word.chars().all(|character| character.is_ascii_digit() || ".,".contains(character));
    let (file, range) = rest.rsplit_once(' ').filter(|(_, last)| is_steps(last)).unwrap_or((rest, ""));
    let file = file.trim().trim_matches('"');
    let path = &files::in_home(&*stepper.host, file).unwrap_or_else(|| file.into());
    let format = Format::of_path(path).ok_or("Name a file that ends in .html, .svg, .tex, .dot, .json or .txt.")?;
    files::spare(&*stepper.host, path, stepper.subject.paths()).map_err(|error| error.message)?;
    // A page is for stepping through, so it takes the whole run.
    let usual = if format == Format::Html { "0..".to_string() } else { format!("0..{}", side.step()) };
    let range = if range.is_empty() { &usual } else { range };
    let sides = if format == Format::Html { &stepper.sides[..] } else { std::slice::from_ref(side) };
    let mut replays: Vec<_> = sides.iter().map(|side| side.history.replay()).collect();
    let strategies = sides.iter().map(|side| stepper.subject.has_strategies().then_some(side.settings.control()));
    let mut runs: Vec<_> =
        replays.iter_mut().zip(strategies).map(|(run, strategy)| TracedRun { run, strategy }).collect();
    let Settings { max_steps, notation, .. } = side.settings;
    let trace = Trace {
        title: stepper.subject.title(),
        format,
        steps: range.parse::<Steps>()?,
        max_steps,
        notation,
        ascii: stepper.theme.ascii,
    };
    let mut contents = Contents::default();
    let failed = |error: io::Error| format!("Could not write {}: {error}.", path.display());
    let written = write_trace(&mut runs, &trace, &mut contents, watch).map_err(failed)?;
    if replays.iter().any(History::lacks_input) {
        return Err("The run reads a line that is not typed yet: press End first. Nothing was written.".to_string());
    }
    if let Some(End::Interrupted) = written.end {
        return Err("Stopped: nothing was written.".to_string());
    }
    files::write(&*stepper.host, path, &contents.0).map_err(failed)?;
    let warning = written.warning.map(|warning| format!(" But {}: {}.", warning.message, warning.hints.join("; ")));
    stepper.say(format!("Wrote steps {range} to {}.{}", path.display(), warning.unwrap_or_default()));
    Ok(())
}

/// A file is written whole or not at all, so it is held until then, up to a limit.
#[derive(Default)]
struct Contents(Vec<u8>);

impl Write for Contents {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() > 128 << 20 {
            return Err(io::Error::other("it would pass 128 MiB; choose fewer steps"));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn show_help(stepper: &mut Stepper, _: &str, _: Watch) -> Response {
    stepper.overlay = Some(help::overlay(stepper.theme));
    Ok(())
}

fn quit(stepper: &mut Stepper, _: &str, _: Watch) -> Response {
    stepper.has_quit = true;
    Ok(())
}

#[test]
fn every_released_prefix_names_the_same_command() {
    let named = |typed: &str| if let [only] = candidates(typed)[..] { Some(only.name) } else { None };
    let released = "s|et g|oto u|ntil ba|ck br|eak c|lear p|lay v|ersus e|xport h|elp q|uit";
    crate::commands::options::tests::assert_prefixes_hold(released, named);
}
