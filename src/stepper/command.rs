//! The commands after `:`.

use std::io::{self, Write};
use std::path::Path;

use super::app::Stepper;
use super::keys::Topic;
use super::motion::{Autoplay, Way};
use super::{help, inspect};
use crate::engine::{End, Settings};
use crate::run::Watch;
use crate::view::{self, Format, Steps, Trace};

type Outcome = Result<(), String>;

struct Command {
    name: &'static str,
    arguments: &'static str,
    help: &'static str,
    run: fn(&mut Stepper, &str, Watch) -> Outcome,
}

const COMMANDS: [Command; 11] = [
    Command { name: "set", arguments: "NAME VALUE", help: "change a setting; alone, list them", run: set },
    Command { name: "goto", arguments: "N", help: "go to step N; so does :N", run: goto },
    Command { name: "until", arguments: "RULE", help: "run until the rule fires", run: until },
    Command { name: "back", arguments: "RULE", help: "go back to where the rule fired", run: back },
    Command { name: "break", arguments: "NAME", help: "set or clear a breakpoint; alone, list them", run: breakpoint },
    Command { name: "clear", arguments: "", help: "clear all breakpoints", run: clear },
    Command { name: "play", arguments: "SPEED", help: "play this many steps a second", run: play },
    Command { name: "versus", arguments: "STRATEGY", help: "show that strategy beside this one", run: versus },
    Command { name: "export", arguments: "FILE A..B", help: "write steps as .svg .tex .dot .json .txt", run: export },
    Command { name: "help", arguments: "", help: "list the keys", run: show_help },
    Command { name: "quit", arguments: "", help: "leave the stepper", run: quit },
];

pub fn topic() -> Topic {
    let entries = COMMANDS.iter().map(|command| (format!(":{} {}", command.name, command.arguments), command.help));
    Topic { title: "Commands (any unique prefix will do)", entries: entries.collect() }
}

fn candidates(prefix: &str) -> Vec<&'static Command> {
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

pub fn run(stepper: &mut Stepper, line: &str, watch: Watch) -> Outcome {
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

fn set(stepper: &mut Stepper, rest: &str, watch: Watch) -> Outcome {
    if rest.is_empty() {
        stepper.sheet = Some(inspect::settings(&stepper.lane().settings));
        return Ok(());
    }
    let (name, value) = rest.split_once(' ').unwrap_or((rest, ""));
    let mut settings = stepper.lane().settings;
    (stepper.launch.set)(&mut settings, name, value.trim())?;
    stepper.change_settings(settings, watch);
    Ok(())
}

fn goto(stepper: &mut Stepper, rest: &str, watch: Watch) -> Outcome {
    let step = rest.replace([',', '_'], "").parse().map_err(|_| format!("`{rest}` is not the number of a step."))?;
    stepper.go(step, watch);
    Ok(())
}

fn until(stepper: &mut Stepper, rest: &str, watch: Watch) -> Outcome {
    find(stepper, Way::Later, rest, watch)
}

fn back(stepper: &mut Stepper, rest: &str, watch: Watch) -> Outcome {
    find(stepper, Way::Earlier, rest, watch)
}

fn find(stepper: &mut Stepper, way: Way, rule: &str, watch: Watch) -> Outcome {
    if !rule.is_empty() {
        stepper.stops.rule = Some(without_brackets(rule).to_string());
    } else if stepper.stops.rule.is_none() {
        return Err("Name a rule, such as `A`, `+` or one of your functions.".to_string());
    }
    stepper.run_to_rule(way, 1, watch);
    Ok(())
}

/// The screen writes a control rule as `(A)`, and a program writes an operator as `(+)`.
fn without_brackets(name: &str) -> &str {
    name.strip_prefix('(').and_then(|name| name.strip_suffix(')')).unwrap_or(name)
}

fn breakpoint(stepper: &mut Stepper, rest: &str, _: Watch) -> Outcome {
    if rest.is_empty() {
        let names: Vec<_> = stepper.stops.breakpoints.iter().map(String::as_str).collect();
        stepper.say(format!("Breakpoints: {}.", if names.is_empty() { "none".to_string() } else { names.join(", ") }));
    }
    rest.split_whitespace().for_each(|name| stepper.toggle_breakpoint(without_brackets(name)));
    Ok(())
}

fn clear(stepper: &mut Stepper, _: &str, _: Watch) -> Outcome {
    stepper.stops.breakpoints.clear();
    Ok(())
}

fn play(stepper: &mut Stepper, rest: &str, _: Watch) -> Outcome {
    if !rest.is_empty() {
        let (least, most) = Autoplay::SPEEDS.into_inner();
        let speed = rest.parse().ok().filter(|speed| Autoplay::SPEEDS.contains(speed));
        stepper.set_speed(speed.ok_or(format!("A speed is a number of steps a second, from {least} to {most}."))?);
    }
    stepper.autoplay.is_on = true;
    Ok(())
}

fn versus(stepper: &mut Stepper, rest: &str, watch: Watch) -> Outcome {
    let mut settings = stepper.lanes[0].settings;
    (stepper.launch.set)(&mut settings, "strategy", rest)?;
    stepper.open_beside(settings.strategy, watch);
    Ok(())
}

fn export(stepper: &mut Stepper, rest: &str, watch: Watch) -> Outcome {
    let lane = stepper.lane();
    let is_steps = |word: &str| word.chars().all(|character| character.is_ascii_digit() || ".,".contains(character));
    let so_far = format!("0..{}", lane.step());
    let (file, range) = rest.rsplit_once(' ').filter(|(_, last)| is_steps(last)).unwrap_or((rest, &so_far));
    let path = Path::new(file.trim().trim_matches('"'));
    let format = Format::of_path(path).ok_or("Name a file that ends in .svg, .tex, .dot, .json or .txt.")?;
    let Settings { max_steps, .. } = lane.settings;
    let trace = Trace { format, steps: range.parse::<Steps>()?, max_steps, ascii: stepper.theme.ascii };
    let mut contents = Contents::default();
    let failed = |error: io::Error| format!("Could not write {}: {error}.", path.display());
    if let Some(End::Interrupted) =
        view::write_playback(&mut lane.history.replay(), &trace, &mut contents, watch).map_err(failed)?
    {
        return Err("Stopped: nothing was written.".to_string());
    }
    (stepper.launch.write_file)(path, &contents.0).map_err(failed)?;
    stepper.say(format!("Wrote steps {range} to {}.", path.display()));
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

fn show_help(stepper: &mut Stepper, _: &str, _: Watch) -> Outcome {
    stepper.sheet = Some(help::sheet(stepper.theme));
    Ok(())
}

fn quit(stepper: &mut Stepper, _: &str, _: Watch) -> Outcome {
    stepper.has_quit = true;
    Ok(())
}
