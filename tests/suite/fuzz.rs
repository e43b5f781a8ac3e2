//! Seeded damage to files of every format and to parts of every kind. The outcome is a model or an error.
//!
//! `LOFTWIND_ROUNDS` multiplies the number of trials, and `LOFTWIND_SEED` picks others.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::mpsc;
use std::time::Duration;

use fastrand::Rng;
use loftwind::error::Result;
use loftwind::figure::{Canvas, Composition, ShownPart};
use loftwind::read::{Files, read_scan};
use loftwind::scene::{Loader, View};
use loftwind::{Measures, Model};

use crate::support::*;
use crate::version_1::{SCENES, fixtures};
use crate::{formats, layups, scan_files, wind_blades};

/// No trial comes near this, so one that takes longer hangs.
const HANG: Duration = Duration::from_secs(120);
/// Values at which numerical code tends to break.
const ODD_NUMBERS: [&str; 14] =
    ["0", "-0", "1", "-1", "2", "0.5", "90", "180", "360", "1e-7", "1e-300", "1e8", "1e300", "4000000000"];

/// The number in the environment variable `name`.
fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

/// Whether the model can be meshed, framed by a camera and measured with no NaN or infinity.
fn is_finite(model: &Model) -> bool {
    let shown_parts = ShownPart::all(model, &View::default());
    let camera = Composition::new(&shown_parts, model.units, &View::default(), Canvas::figure([400, 300])).camera;
    let mut vertices = shown_parts.iter().flat_map(|part| &part.faces).flat_map(|face| &face.mesh.vertices);
    let mut measures = model.parts.iter().map(|part| Measures::of(part));
    camera.focus.height.is_finite()
        && vertices.all(|vertex| {
            (vertex.shape.point.coords.sum() + vertex.shape.normal.sum() + vertex.shape.k1 + vertex.shape.k2)
                .is_finite()
        })
        && measures.all(|measured| (measured.area + measured.volume.unwrap_or(0.0)).is_finite())
}

/// The outcomes so far. A fault is a panic, a hang, a number that is not finite, or an error that is of no help.
#[derive(Default)]
struct Trials {
    opened: usize,
    refused: usize,
    faults: Vec<String>,
}

impl Trials {
    /// Runs `work` on `file`. It returns whether what it made is finite. After a fault, a copy of the file is kept.
    fn run(&mut self, file: PathBuf, work: fn(PathBuf) -> Result<bool>) {
        let ((sender, outcome), path) = (mpsc::channel(), file.clone());
        std::thread::spawn(move || sender.send(work(path)));
        let fault = match outcome.recv_timeout(HANG) {
            Ok(Ok(true)) => return self.opened += 1,
            Ok(Err(error)) if error.place.is_some() && error.remedy.ends_with(['.', '?']) => return self.refused += 1,
            Ok(Err(error)) => format!("an error with no place or remedy: {error}"),
            Ok(Ok(false)) => "a number that is not finite".into(),
            Err(mpsc::RecvTimeoutError::Disconnected) => "a panic".into(),
            Err(mpsc::RecvTimeoutError::Timeout) => "a hang".into(),
        };
        let kept = tempfile::Builder::new()
            .prefix("fault-")
            .tempfile_in(env!("CARGO_TARGET_TMPDIR"))
            .unwrap()
            .keep()
            .unwrap()
            .1;
        std::fs::copy(file, &kept).unwrap();
        println!("{}: {fault}", kept.display());
        self.faults.push(fault);
    }

    #[track_caller]
    fn check(self) {
        println!("{} opened, {} refused", self.opened, self.refused);
        assert_eq!(self.faults, [""; 0]);
        assert!(10 * self.opened.min(self.refused) > self.opened + self.refused, "too few of one outcome to mean much");
    }
}

/// The byte range of each number in the text.
fn numbers_in(text: &[u8]) -> Vec<Range<usize>> {
    let is_part = |at: usize| text.get(at).is_some_and(|byte| b"0123456789.-".contains(byte));
    let starts = (0..text.len())
        .filter(|&at| is_part(at) && (at == 0 || !(is_part(at - 1) || text[at - 1].is_ascii_alphabetic())));
    starts.map(|from| from..(from..).find(|&at| !is_part(at)).unwrap()).collect()
}

/// Replaces one number by one of `ODD_NUMBERS`, by another number of the text, or by a multiple of itself.
fn change_number(text: &mut Vec<u8>, random: &mut Rng) {
    let all = numbers_in(text);
    let (Some(target), Some(other)) = (random.choice(&all), random.choice(&all)) else { return };
    let value: f64 = String::from_utf8_lossy(&text[target.clone()]).parse().unwrap_or(1.0);
    let new = match random.u8(..4) {
        0 => random.choice(ODD_NUMBERS).unwrap().into(),
        1 => text[other.clone()].to_vec(),
        _ => {
            (value * random.choice([-1.0, 1e-3, 0.1, 0.5, 0.999_999, 2.0, 10.0, 1e3]).unwrap()).to_string().into_bytes()
        }
    };
    text.splice(target.clone(), new);
}

/// The file after up to three random cuts, repeats, insertions or changed bytes or numbers.
fn damaged(mut bytes: Vec<u8>, random: &mut Rng) -> Vec<u8> {
    const PIECES: [&str; 24] = [
        "\n", "\n\n", "\r", ",", ";", "\t", "\"", "#", "!", "(", ")", "[", "{", ":", "-", "e", "nan", "inf", "é", "−",
        "\u{feff}", "/*", "*a", "\0",
    ];
    for _ in 0..random.usize(1..4) {
        // Headers are short, and most of a parser is there for them.
        let last_position = if random.bool() { bytes.len().min(160) } else { bytes.len() };
        let at = random.usize(..=last_position);
        let end = bytes.len().min(at + random.choice([1, 3, 30, 300]).unwrap());
        match random.u8(..8) {
            0 => bytes.truncate(at),
            1 => drop(bytes.drain(at..end)),
            2 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
            3 => bytes[at..end].iter_mut().take(2).for_each(|byte| *byte = random.u8(..)),
            4 | 5 => drop(bytes.splice(at..at, random.choice(PIECES).unwrap().bytes())),
            _ => change_number(&mut bytes, random),
        }
    }
    bytes
}

/// A temporary folder with a copy of every fixture, so that a damaged scene finds its data.
fn with_fixtures() -> Folder {
    let folder = Folder::new();
    for entry in std::fs::read_dir(fixtures()).unwrap().map(|entry| entry.unwrap()) {
        std::fs::copy(entry.path(), folder.path(entry.file_name().to_str().unwrap())).unwrap();
    }
    folder
}

fn built(file: PathBuf) -> Result<bool> {
    Ok(is_finite(&loftwind::load(&[file], None)?))
}

#[test]
fn damaged_files_of_every_format() {
    let (folder, mut random, mut trials) =
        (with_fixtures(), Rng::with_seed(setting("LOFTWIND_SEED", 1)), Trials::default());
    let texts = [
        formats::geomturbo(),
        formats::ibl(),
        format!("foil\n{}", formats::selig(1.0)),
        "L,HP,HS\n0,0.5,0.5\n10,1,3\n20,2,4\n30,1,3\n40,0.5,0.5\n".into(),
        twisted_sections().iter().map(|points| format!("# profile\n{}", rows(points, "", " "))).collect(),
        "Axis of Rotation: X\nNumber of Blade Sets: 9\nGeometry Units: MM\nHub Data File: scan.csv\nProfile Data File: blade.csv\n".into(),
        wind_blades::turbine(1),
        wind_blades::turbine(2),
        layups::WIND.into(),
        formats::cadfil(&formats::BOTTLE),
    ];
    let files = [
        "blade.csv",
        "plate.xyz",
        "half.csv",
        "dome.txt",
        "layup.txt",
        "walls.csv",
        "sets.csv",
        "scan.csv",
        "../tube.xlsx",
        "blade.ron",
        "wound.ron",
    ];
    let stored = files.map(|name| std::fs::read(fixtures().join(name)).unwrap());
    for sample in texts.map(String::into_bytes).into_iter().chain(stored).chain(scan_files::meshes()) {
        for round in 0..40 * setting("LOFTWIND_ROUNDS", 1) {
            let file = folder.write("damaged", damaged(sample.clone(), &mut random));
            // Reading is far quicker than building.
            trials.run(
                file,
                match round % 8 {
                    0 => built,
                    1 => |file| {
                        read_scan(&file, &mut Files::default())
                            .map(|scan| scan.points.iter().all(|point| point.coords.sum().is_finite()))
                    },
                    _ => |file| {
                        let mut loader = Loader::new(None);
                        let document = loader.open(&[file])?;
                        loader.sources(&document).map(|sources| !sources.parts.is_empty())
                    },
                },
            );
        }
    }
    trials.check();
}

#[test]
fn degenerate_numbers_in_every_kind_of_part() {
    let (folder, mut random, mut trials) =
        (with_fixtures(), Rng::with_seed(setting("LOFTWIND_SEED", 1)), Trials::default());
    for scene in SCENES.map(|name| std::fs::read_to_string(fixtures().join(name).with_extension("ron")).unwrap()) {
        let parts =
            scene.lines().filter(|line| line.starts_with("        ") && !numbers_in(line.as_bytes()).is_empty());
        for part in parts.flat_map(|part| std::iter::repeat_n(part, 6 * setting("LOFTWIND_ROUNDS", 1) as usize)) {
            let mut text = part.as_bytes().to_vec();
            (0..random.usize(1..3)).for_each(|_| change_number(&mut text, &mut random));
            trials.run(folder.write("changed.ron", scene_of(&String::from_utf8(text).unwrap())), built);
        }
    }
    trials.check();
}

/// Rows of a table are flattened, squeezed, repeated or thinned, all of them or a random range.
#[test]
fn degenerate_points_in_every_kind_of_table() {
    let (folder, mut random, mut trials) =
        (Folder::new(), Rng::with_seed(setting("LOFTWIND_SEED", 1)), Trials::default());
    for (name, separator) in [
        ("blade.csv", ","),
        ("walls.csv", ","),
        ("sets.csv", ","),
        ("half.csv", ","),
        ("dome.txt", " "),
        ("plate.xyz", " "),
        ("wedge.obj", " "),
    ] {
        let text = std::fs::read_to_string(fixtures().join(name)).unwrap();
        for _ in 0..10 * setting("LOFTWIND_ROUNDS", 1) {
            let mut rows: Vec<Vec<String>> =
                text.lines().map(|line| line.split(separator).map(str::to_owned).collect()).collect();
            let from = if random.bool() { 1 } else { random.usize(1..rows.len()) };
            let changed = from..if random.bool() { rows.len() } else { random.usize(from..rows.len()) + 1 };
            let (first, column, factor) =
                (rows[from].clone(), random.usize(..3), random.choice([0.0, -1.0, 1e-9, 1e-4, 1e6]).unwrap());
            match random.u8(..6) {
                0 => rows[changed].fill(first),
                1 => random.shuffle(&mut rows[changed]),
                2 => drop(rows.drain(changed)),
                _ => {
                    for cell in rows[changed].iter_mut().filter_map(|row| row.iter_mut().nth_back(column)) {
                        *cell = cell.parse().map_or(cell.clone(), |value: f64| (value * factor).to_string());
                    }
                }
            }
            trials.run(
                folder.write("changed", rows.iter().map(|row| row.join(separator) + "\n").collect::<String>()),
                built,
            );
        }
    }
    trials.check();
}
