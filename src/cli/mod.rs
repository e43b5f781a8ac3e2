//! The command line. Each command has one file, which holds its flags and runs it, and `shared` has what several use.
//!
//! Results go to standard output, and warnings to standard error. The doc comments on flags are the text of `--help`.
//! This folder may use every other.

mod compare;
mod densify;
mod export;
mod fit_profile;
mod info;
mod new;
mod probe;
mod render;
mod report;
mod section;
mod shared;
mod window;

use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::error::Error;
use crate::scene::examples::{EXAMPLES, Example, STARTERS};
use crate::text::nearest_word;
use shared::{print, warn};

/// Turns point tables into spline surfaces and layered bodies, and shows them. With no command, opens the window.
#[derive(Debug, Parser)]
#[command(name = "loftwind", version, args_conflicts_with_subcommands = true, after_help = examples_help())]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    window: window::Window,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Area, volume, extent and fit of each part, and its table of layers
    Info(info::Info),
    /// Distance, normal, curvatures, thickness and layers at given points
    Probe(probe::Probe),
    /// Section curves as CSV, DXF, SVG, TurboGrid .curve or STEP
    Section(section::Section),
    /// A figure as PNG or a line drawing as SVG; needs no display
    Render(Box<render::Render>),
    /// One HTML page with figures, plots, tables, findings and the input's checksums
    Report(report::Report),
    /// Solids as STEP, meshes as STL, OBJ, glTF or VTU, a winding program, a ply book, sections or a table
    Export(export::Export),
    /// A scan aligned to the model, and how far it deviates
    Compare(compare::Compare),
    /// Bezier curves tangent to the edge circles, fitted to the points of a profile
    FitProfile(Box<fit_profile::FitProfile>),
    /// A dense plane curve through a few points, with no added wiggle
    Densify(densify::Densify),
    /// A scene to edit, from data files or an example
    New(new::New),
    /// A script that lets a shell complete commands and flags
    Completions { shell: clap_complete::Shell },
}

/// The list of examples that ends the help.
fn examples_help() -> String {
    let listed = |examples: &[Example]| {
        let line =
            |example: &Example| format!("\n  {:<29}{}", example.argument().display().to_string(), example.summary);
        examples.iter().map(line).collect::<String>()
    };
    format!(
        "Examples, to name in place of a file:{}\n\nPlain parts to start from:{}",
        listed(&EXAMPLES),
        listed(&STARTERS)
    )
}

/// The script that lets `shell` complete commands and flags.
fn completions(shell: clap_complete::Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "loftwind", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}

/// The error for a first argument that is nearly a command and is no file. The parser would take it for a file to open
/// in the window.
fn misspelt_command() -> Option<Error> {
    let (word, cli) = (std::env::args_os().nth(1)?.into_string().ok()?, Cli::command());
    let is_bare =
        word.starts_with(char::is_alphabetic) && !word.contains(['.', ':', '/', '\\']) && !Path::new(&word).exists();
    let names = cli.get_subcommands().map(clap::Command::get_name).chain(["help"]);
    let meant = nearest_word(&word, names).filter(|meant| is_bare && *meant != word)?;
    Some(Error::new(format!("`{word}` is no command and no file"), format!("Did you mean `{meant}`?")))
}

/// Runs the program. The exit code is 0 on success, 1 for bad input and 2 for bad usage.
pub fn run() -> ExitCode {
    if let Some(error) = misspelt_command() {
        warn(&format!("error: {error}"));
        return ExitCode::from(2);
    }
    let cli = Cli::parse();
    let outcome = match cli.command {
        None => cli.window.run(),
        Some(Command::Info(command)) => command.run(),
        Some(Command::Probe(command)) => command.run(),
        Some(Command::Section(command)) => command.run(),
        Some(Command::Render(command)) => command.run(),
        Some(Command::Report(command)) => command.run(),
        Some(Command::Export(command)) => command.run(),
        Some(Command::FitProfile(command)) => command.run(),
        Some(Command::Compare(command)) => command.run(),
        Some(Command::Densify(command)) => command.run(),
        Some(Command::New(command)) => command.run(),
        Some(Command::Completions { shell }) => print(&completions(shell)),
    };
    outcome.map_or_else(
        |error| {
            warn(&format!("error: {error}"));
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
