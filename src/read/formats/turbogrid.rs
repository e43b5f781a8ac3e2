//! TurboGrid's .inf, and the profile, hub and shroud files that it names.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::section_table;
use crate::error::Result;
use crate::model::{Axis, Finding, Units};
use crate::read::data::{Content, FileData, Net, RowData, WallPoint};
use crate::read::files::Files;
use crate::read::table::{Line, TextTable, as_count, read_points};

const PROFILE: &str = "profile data file";
const WALLS: [&str; 2] = ["hub data file", "shroud data file"];

fn entry<'a>(sheet: &'a TextTable, key: &str) -> Option<(&'a Line<'a>, &'a str)> {
    sheet.content().take(200).find_map(|line| {
        let (name, value) = line.text.split_once(':')?;
        let value = value.split(" !").next()?.trim_matches([' ', '\t', '"']);
        (name.split_whitespace().collect::<Vec<_>>().join(" ").eq_ignore_ascii_case(key) && !value.is_empty())
            .then_some((line, value))
    })
}

pub fn is_inf(sheet: &TextTable) -> bool {
    [PROFILE, "axis of rotation"].iter().any(|key| entry(sheet, key).is_some())
}

struct Setup {
    axis: Axis,
    count: Option<usize>,
    units: Option<Units>,
}

fn setup(sheet: &TextTable) -> Result<Setup> {
    fn parsed<T>(sheet: &TextTable, key: &str, remedy: &str, parse: impl Fn(&str) -> Option<T>) -> Result<Option<T>> {
        let checked = |(line, value)| {
            parse(value).ok_or_else(|| sheet.error(line, format!("\"{value}\" is not valid for {key}"), remedy))
        };
        entry(sheet, key).map(checked).transpose()
    }
    let units =
        |value: &str| if value.eq_ignore_ascii_case("unknown") { Some(None) } else { value.parse().ok().map(Some) };
    Ok(Setup {
        axis: parsed(sheet, "Axis of Rotation", "Write X, Y or Z.", |value| Axis::from_str(value, true).ok())?
            .unwrap_or_default(),
        count: parsed(sheet, "Number of Blade Sets", "Write a whole number.", |value| as_count(value.parse().ok()?))?,
        units: parsed(sheet, "Geometry Units", "Write MM, CM, M, IN or FT.", units)?.flatten(),
    })
}

pub fn read_inf(path: &Path, sheet: &TextTable, files: &mut Files) -> Result<FileData> {
    let Setup { axis, count, units } = setup(sheet)?;
    let (line, name) = entry(sheet, PROFILE)
        .ok_or_else(|| sheet.place.error("the file names no profile", "Add a line `Profile Data File: NAME`."))?;
    let Some(profile) = locate(path, name) else {
        files.asked.push(path.with_file_name(name));
        return Err(sheet.error(
            line,
            format!("the profile \"{name}\" is neither there nor near this file"),
            "Put it beside the .inf, or correct the path.",
        ));
    };
    let mut data = section_table::read(&TextTable::new(&profile, &files.text(&profile)?), None)?;
    let mut walls = [Vec::new(), Vec::new()];
    for (wall, key) in walls.iter_mut().zip(WALLS) {
        let Some((_, name)) = entry(sheet, key) else { continue };
        match locate(path, name) {
            Some(found) => *wall = read_wall(&found, axis, files)?,
            None => data.findings.push(Finding::repair(format!("left out the {key} \"{name}\": it was not found"))),
        }
    }
    let [hub, shroud] = walls;
    let machine = RowData { axis: Some(axis), count, hub, shroud };
    if let Content::Blades(blades) = &mut data.content {
        blades.iter_mut().for_each(|blade| blade.machine = machine.clone());
    }
    Ok(FileData { units: units.or(data.units), ..data })
}

fn read_wall(path: &Path, axis: Axis, files: &mut Files) -> Result<Vec<WallPoint>> {
    let (points, _) = read_points(path, files)?;
    Ok(points
        .into_iter()
        .map(|point| WallPoint { axial: axis.coordinate(point), radius: axis.radius(point) })
        .collect())
}

/// Reads a profile, hub or shroud file through the .inf that names it, if one lies beside it or a folder up.
pub fn read_member(path: &Path, member: &TextTable, files: &mut Files) -> Option<Result<FileData>> {
    let own = path.canonicalize().ok()?;
    let folders = own.ancestors().skip(1).take(2);
    let infs = folders
        .flat_map(entries)
        .filter(|path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("inf")));
    for inf in infs {
        let Ok(text) = Files::default().text(&inf) else { continue };
        let sheet = TextTable::new(&inf, &text);
        let names_it = |key: &str| {
            entry(&sheet, key)
                .and_then(|(_, name)| locate(&inf, name)?.canonicalize().ok())
                .is_some_and(|found| found == own)
        };
        if names_it(PROFILE) {
            files.asked.push(inf.clone());
            return Some(read_inf(&inf, &sheet, files));
        }
        if WALLS.into_iter().any(names_it) {
            return Some(setup(&sheet).and_then(|Setup { axis, units, .. }| {
                let mut contour = read_wall(path, axis, files)?;
                if contour[0].axial > contour[contour.len() - 1].axial {
                    contour.reverse();
                }
                let note = format!(
                    "this is a wall of the channel, turned about {}; open {} for the blade",
                    axis.letter(),
                    inf.display()
                );
                let content = Content::Nets(vec![Net::revolved(member.place.clone(), &contour, axis)]);
                Ok(FileData { units, content, findings: vec![Finding::assumption(note)] })
            }));
        }
    }
    None
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let mut paths: Vec<PathBuf> = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

/// Paths in an .inf are often stale or from Windows. Tries the path, ever shorter tails of it, and
/// then its last name in any letter case, beside the .inf and one folder down.
fn locate(inf: &Path, written: &str) -> Option<PathBuf> {
    let folder = inf.parent()?;
    let written = written.replace('\\', "/");
    let tails = written.match_indices('/').map(|(at, _)| &written[at + 1..]);
    let name = written.rsplit('/').next()?;
    let by_name = |folder: &Path| {
        entries(folder)
            .into_iter()
            .find(|path| path.is_file() && path.file_name().is_some_and(|found| found.eq_ignore_ascii_case(name)))
    };
    [written.as_str()]
        .into_iter()
        .chain(tails)
        .map(|tail| folder.join(tail))
        .find(|path| path.is_file())
        .or_else(|| by_name(folder))
        .or_else(|| entries(folder).iter().find_map(|inner| by_name(inner)))
}
