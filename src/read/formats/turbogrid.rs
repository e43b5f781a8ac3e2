//! Ansys TurboGrid's set of files: an .inf of `Key: value` lines, and the profile, hub and shroud files that it names.
//!
//! Any of them can be opened. The three data files are bare tables, and are recognised by an .inf that names them.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::section_table;
use crate::error::Result;
use crate::model::{Axis, Finding, Units};
use crate::read::data::{Content, FileData, Net, RowData, WallPoint};
use crate::read::decode::as_count;
use crate::read::files::Files;
use crate::read::format::{Claim, Confidence, Format, Reader, TextFile};
use crate::read::table::{Line, TextTable, is_in_plane, read_points};

/// The entry of this format in the list of all formats.
pub const FORMAT: Format = Format { name: "a TurboGrid file", reader: Reader::Text { recognise, read } };

const PROFILE_KEY: &str = "profile data file";
const HUB_KEY: &str = "hub data file";
const SHROUD_KEY: &str = "shroud data file";
const AXIS_KEY: &str = "Axis of Rotation";
/// Keys are looked for in this many lines, so that a long table is not searched to its end.
const MAX_INF_LINES: usize = 200;

fn recognise(file: &TextFile) -> Option<Claim> {
    if is_inf(&file.table) {
        return Some(Confidence::Keywords.because("it has the keys of an .inf"));
    }
    if is_in_plane(&file.table, file.header.as_ref()) {
        return None;
    }
    let inf = NamingInf::find(file.path)?;
    Some(Confidence::Consistency.because(format!("{} names it", inf.path.display())))
}

fn read(file: &TextFile, files: &mut Files) -> Result<FileData> {
    let naming_inf = if is_inf(&file.table) { None } else { NamingInf::find(file.path) };
    let Some(NamingInf { path, text, names_as_profile }) = naming_inf else {
        return read_blade_row(file.path, &file.table, files);
    };
    let inf = TextTable::new(&path, &text);
    if names_as_profile {
        files.disk_paths.push(path.clone());
        read_blade_row(&path, &inf, files)
    } else {
        read_wall_alone(file, &inf, files)
    }
}

fn is_inf(table: &TextTable) -> bool {
    [PROFILE_KEY, AXIS_KEY].iter().any(|key| entry(table, key).is_some())
}

/// The first line of an .inf that gives `key` a value, and that value. Letter case and spacing do not count.
fn entry<'a>(inf: &'a TextTable, key: &str) -> Option<(&'a Line<'a>, &'a str)> {
    inf.content().take(MAX_INF_LINES).find_map(|line| {
        let (name, rest) = line.text.split_once(':')?;
        let value = rest.split(" !").next()?.trim_matches([' ', '\t', '"']);
        let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
        (name.eq_ignore_ascii_case(key) && !value.is_empty()).then_some((line, value))
    })
}

/// The value of `key` as `parse` reads it, or `None` if the .inf lacks that key. Fails with `remedy` if it is invalid.
fn parse_entry<T>(inf: &TextTable, key: &str, remedy: &str, parse: impl Fn(&str) -> Option<T>) -> Result<Option<T>> {
    let Some((line, value)) = entry(inf, key) else { return Ok(None) };
    parse(value).map(Some).ok_or_else(|| inf.error(line, format!("\"{value}\" is not valid for {key}"), remedy))
}

/// What an .inf says besides the names of files.
struct Settings {
    axis: Axis,
    blade_count: Option<usize>,
    units: Option<Units>,
}

impl Settings {
    fn read(inf: &TextTable) -> Result<Self> {
        let axis = |value: &str| Axis::from_str(value, true).ok();
        let count = |value: &str| as_count(value.parse().ok()?);
        let units =
            |value: &str| if value.eq_ignore_ascii_case("unknown") { Some(None) } else { value.parse().ok().map(Some) };
        Ok(Self {
            axis: parse_entry(inf, AXIS_KEY, "Write X, Y or Z.", axis)?.unwrap_or_default(),
            blade_count: parse_entry(inf, "Number of Blade Sets", "Write a whole number.", count)?,
            units: parse_entry(inf, "Geometry Units", "Write MM, CM, M, IN or FT.", units)?.flatten(),
        })
    }
}

/// Reads the blades, hub and shroud that the .inf at `inf_path` names. A missing hub or shroud only gives a finding.
fn read_blade_row(inf_path: &Path, inf: &TextTable, files: &mut Files) -> Result<FileData> {
    let Settings { axis, blade_count, units } = Settings::read(inf)?;
    let (line, name) = entry(inf, PROFILE_KEY)
        .ok_or_else(|| inf.place.error("the file names no profile", "Add a line `Profile Data File: NAME`."))?;
    let Some(profile) = locate(inf_path, name) else {
        // The window watches this path, and so loads the model once the profile is put there.
        files.disk_paths.push(inf_path.with_file_name(name));
        let cause = format!("the profile \"{name}\" is neither there nor near this file");
        return Err(inf.error(line, cause, "Put it beside the .inf, or correct the path."));
    };
    let mut data = section_table::read(&TextTable::new(&profile, &files.text(&profile)?), None)?;
    let mut wall = |key: &str| {
        let Some((_, name)) = entry(inf, key) else { return Ok(Vec::new()) };
        let Some(path) = locate(inf_path, name) else {
            data.findings.push(Finding::repair(format!("left out the {key} \"{name}\": it was not found")));
            return Ok(Vec::new());
        };
        read_wall(&path, axis, files)
    };
    let row = RowData { axis: Some(axis), count: blade_count, hub: wall(HUB_KEY)?, shroud: wall(SHROUD_KEY)? };
    if let Content::Blades(blades) = &mut data.content {
        blades.iter_mut().for_each(|blade| blade.row = row.clone());
    }
    Ok(FileData { units: units.or(data.units), ..data })
}

/// Reads a hub or shroud file as a meridional contour about `axis`. It has at least one point.
fn read_wall(path: &Path, axis: Axis, files: &mut Files) -> Result<Vec<WallPoint>> {
    let (points, _) = read_points(path, files)?;
    Ok(points
        .into_iter()
        .map(|point| WallPoint { axial: axis.coordinate(point), radius: axis.radius(point) })
        .collect())
}

/// Reads a hub or shroud file that was opened by itself, as the surface that it sweeps about the axis of its .inf.
fn read_wall_alone(file: &TextFile, inf: &TextTable, files: &mut Files) -> Result<FileData> {
    let Settings { axis, units, .. } = Settings::read(inf)?;
    let mut contour = read_wall(file.path, axis, files)?;
    if contour[0].axial > contour[contour.len() - 1].axial {
        contour.reverse();
    }
    let note =
        format!("this is a wall of the channel, turned about {}; open {} for the blade", axis.letter(), inf.place);
    let content = Content::Nets(vec![Net::revolved(file.table.place.clone(), &contour, axis)]);
    Ok(FileData { units, content, findings: vec![Finding::assumption(note)] })
}

/// An .inf that names a certain data file.
struct NamingInf {
    path: PathBuf,
    text: String,
    /// Whether the data file is its profile, and not its hub or shroud.
    names_as_profile: bool,
}

impl NamingInf {
    /// Looks for an .inf that names `data_file`, beside that file and then one folder up.
    fn find(data_file: &Path) -> Option<Self> {
        let data_file = data_file.canonicalize().ok()?;
        let is_inf_name = |name: &Path| name.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("inf"));
        let folders = data_file.ancestors().skip(1).take(2);
        folders.flat_map(|folder| sorted_entries(folder, is_inf_name)).find_map(|path| {
            // An .inf that is only looked at is not recorded among the model's files.
            let text = Files::default().text(&path).ok()?;
            let inf = TextTable::new(&path, &text);
            let names_it = |key: &str| {
                let named = entry(&inf, key).and_then(|(_, name)| locate(&path, name)?.canonicalize().ok());
                named.is_some_and(|named| named == data_file)
            };
            let key = [PROFILE_KEY, HUB_KEY, SHROUD_KEY].into_iter().find(|key| names_it(key))?;
            Some(Self { path, text, names_as_profile: key == PROFILE_KEY })
        })
    }
}

/// The paths in `folder` whose names are wanted. They are sorted, so that a search ends the same on every system.
fn sorted_entries(folder: &Path, is_wanted: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> =
        entries.filter(|entry| is_wanted(entry.file_name().as_ref())).map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

/// Finds the file that an .inf names as `written`, a path that is often stale or from Windows.
///
/// It tries the path, then the path without more and more of its leading folders, and then the file's name in any
/// letter case, beside the .inf and one folder down.
fn locate(inf_path: &Path, written: &str) -> Option<PathBuf> {
    let folder = inf_path.parent()?;
    let written = written.replace('\\', "/");
    let shortened = written.match_indices('/').map(|(at, _)| &written[at + 1..]);
    let name = written.rsplit('/').next()?;
    let by_name_in = |folder: &Path| {
        let namesakes = sorted_entries(folder, |entry| entry.as_os_str().eq_ignore_ascii_case(name));
        namesakes.into_iter().find(|path| path.is_file())
    };
    std::iter::once(written.as_str())
        .chain(shortened)
        .map(|path| folder.join(path))
        .find(|path| path.is_file())
        .or_else(|| by_name_in(folder))
        .or_else(|| sorted_entries(folder, |_| true).iter().find_map(|subfolder| by_name_in(subfolder)))
}
