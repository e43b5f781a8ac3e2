//! The command line. Results go to standard output, and warnings to standard error.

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
mod view_flags;
mod window;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use clap::{Args, CommandFactory, Parser, Subcommand};

use crate::error::{Error, Place, Result};
use crate::figure::Renderer;
use crate::mesh::{ExportScope, Quality};
use crate::model::{Finding, FindingKind, LayerSet, Model, Part, Units};
use crate::output;
use crate::scene::examples::{EXAMPLES, Example, STARTERS};
use crate::scene::{Document, Loader};
use crate::text::{nearest_word, numbers, significant};
#[cfg(feature = "viewer")]
use crate::viewer::while_driver_loads;
use crate::write::ExportItem;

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

fn examples_help() -> String {
    let listed = |examples: &[Example]| {
        let line = |own: &Example| format!("\n  {:<29}{}", own.argument().display().to_string(), own.summary);
        examples.iter().map(line).collect::<String>()
    };
    format!(
        "Examples, to name in place of a file:{}\n\nPlain parts to start from:{}",
        listed(&EXAMPLES),
        listed(&STARTERS)
    )
}

fn completions(shell: clap_complete::Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "loftwind", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}

/// The parser would take it for the name of a file to show.
fn misspelt_command() -> Option<Error> {
    let (word, cli) = (std::env::args_os().nth(1)?.into_string().ok()?, Cli::command());
    let is_bare =
        word.starts_with(char::is_alphabetic) && !word.contains(['.', ':', '/', '\\']) && !Path::new(&word).exists();
    let names = cli.get_subcommands().map(clap::Command::get_name).chain(["help"]);
    let meant = nearest_word(&word, names).filter(|meant| is_bare && *meant != word)?;
    Some(Error::new(format!("`{word}` is no command and no file"), format!("Did you mean `{meant}`?")))
}

/// Exits with 0 on success, 1 for bad input and 2 for bad usage.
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

#[derive(Debug, Args)]
struct Input {
    /// A scene, a data file, several files of one section each, or example:NAME
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The units of files that state none: mm, cm, m, in or ft
    #[arg(long)]
    units: Option<Units>,
}

/// Which layers or surface of a layered part a command is about.
#[derive(Debug, Args)]
struct Choice {
    /// The layers, counted from 1 and from the inside, such as 1-3,7 [default: all]
    #[arg(long, value_name = "LIST")]
    layers: Option<LayerSet>,
    /// The surface at W: 0 is the innermost, 1 the outside of layer 1, and 1.5 lies within layer 2
    #[arg(long, value_name = "W", allow_hyphen_values = true, value_parser = finite)]
    surface: Option<f64>,
}

impl Choice {
    fn has(&self, number: usize) -> bool {
        self.layers.as_ref().is_none_or(|chosen| chosen.contains(number))
    }

    /// The model's parts, with the chosen surface in place of each that has it.
    fn parts(&self, model: &Model) -> Result<Vec<Arc<Part>>> {
        model.check_layers(&self.layers, self.surface)?;
        Ok(model
            .parts
            .iter()
            .map(|part| self.surface.and_then(|w| part.surface_at(w)).map_or_else(|| part.clone(), Arc::new))
            .collect())
    }

    /// The same, to be written out. Without a tolerance, each has `usual` as a share of its size.
    fn items(&self, model: &Model, extent: ExportScope, tolerance: Option<f64>, usual: f64) -> Result<Vec<ExportItem>> {
        let extent = ExportScope { layers: self.layers.clone(), ..extent };
        let item = |(index, part): (usize, Arc<Part>)| {
            Ok(ExportItem { tolerance: tolerance_for(&part, tolerance, usual)?, scope: extent.clone(), index, part })
        };
        self.parts(model)?.into_iter().enumerate().map(item).collect()
    }
}

struct Loaded {
    document: Document,
    model: Model,
    /// Every file that was read.
    inputs: Vec<PathBuf>,
}

impl Input {
    /// Prints the model's findings too.
    fn load(&self) -> Result<Loaded> {
        self.load_with(&compare::ScanFlags::default())
    }

    fn load_with(&self, scan: &compare::ScanFlags) -> Result<Loaded> {
        let mut loader = Loader::new(self.units);
        let mut document = loader.open(&self.files)?;
        scan.apply(&mut document)?;
        let model = compare::build_with_progress(&loader.sources(&document)?)?;
        model.all_findings().iter().for_each(tell);
        Ok(Loaded { document, model, inputs: loader.files.all() })
    }
}

impl Loaded {
    fn write(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        output::check(path, &self.inputs)?;
        output::write(path, bytes)
    }
}

/// A closed pipe, as under `| head`, is no error.
fn print(text: &str) -> Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(Place::file("standard output").error(error.to_string(), "Check that there is room where it is sent."))
        }
        _ => Ok(()),
    }
}

fn print_json(value: &impl serde::Serialize) -> Result<()> {
    let text =
        serde_json::to_string_pretty(value).map_err(|error| Error::new(error.to_string(), "Leave out --json."))?;
    print(&format!("{text}\n"))
}

fn tell(finding: &Finding) {
    warn(&format!("{}: {}", if finding.kind == FindingKind::Assumption { "note" } else { "warning" }, finding.text));
}

fn warn_of(notes: &[String]) {
    notes.iter().for_each(|note| warn(&format!("note: {note}")));
}

/// If standard error is closed, there is nowhere to say so.
fn warn(line: &str) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

/// A flag's parser for an output file that must have `extension`.
fn ending_in(extension: &'static str) -> impl Fn(&str) -> std::result::Result<PathBuf, String> + Clone {
    move |text| match Path::new(text).extension() {
        Some(found) if found.eq_ignore_ascii_case(extension) => Ok(text.into()),
        _ => Err(format!("this command writes .{extension} files")),
    }
}

fn finite(text: &str) -> std::result::Result<f64, String> {
    numbers(text).filter(|values| values.len() == 1).map(|values| values[0]).ok_or_else(|| "expected a number".into())
}

fn positive(text: &str) -> std::result::Result<f64, String> {
    finite(text).ok().filter(|value| *value > 0.0).ok_or_else(|| "expected a positive number".into())
}

/// The tolerance asked for, or `usual` as a share of the part's size.
fn tolerance_for(part: &Part, asked: Option<f64>, usual: f64) -> Result<f64> {
    let finest = Quality::FINEST * part.size();
    match asked {
        Some(asked) if asked < finest => {
            let remedy = format!("Give --tolerance {} or more.", significant(1.1 * finest, 2));
            Err(Error::new(format!("a tolerance of {asked} is below a millionth of the size of {}", part.name), remedy))
        }
        _ => Ok(asked.unwrap_or(usual * part.size())),
    }
}

#[cfg(not(feature = "viewer"))]
fn no_viewer() -> Error {
    Error::new("this build of Loftwind cannot draw", "Build it with its default features.")
}

#[cfg(not(feature = "viewer"))]
fn beside_driver<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[cfg(feature = "viewer")]
fn renderer(model: &Model) -> impl Renderer {
    crate::viewer::OffscreenRenderer::new(model)
}

#[cfg(not(feature = "viewer"))]
fn easel(_: &Model) -> impl Renderer {
    struct Missing;
    impl Renderer for Missing {
        fn png(&mut self, _: &crate::figure::Page) -> Result<Vec<u8>> {
            Err(no_viewer())
        }
    }
    Missing
}
