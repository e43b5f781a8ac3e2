//! What a scanner or a measuring machine writes: a table of points, or an STL, PLY or OBJ mesh.

mod obj;
mod ply;
mod stl;
mod table;

use std::path::Path;

use super::files::Files;
use super::table::text;
use crate::error::{Error, Place, Result};
use crate::geometry::Point;
use crate::model::{Finding, Units};
use crate::text::counted;

/// Of points, and of triangles.
const MAX_ITEMS: usize = 10_000_000;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Scan {
    /// A mesh's vertices, each once.
    pub points: Vec<Point>,
    /// Empty for a cloud.
    pub triangles: Vec<[u32; 3]>,
    /// Where the file states them.
    pub units: Option<Units>,
    pub findings: Vec<Finding>,
}

pub fn read_scan(path: &Path, files: &mut Files) -> Result<Scan> {
    let (place, bytes) = (Place::file(path.display()), files.bytes(path)?);
    read_mesh(&place, &bytes).unwrap_or_else(|| {
        let text = text::decode(&bytes).map_err(|error| error.or_at(&place))?;
        drop(bytes);
        table::read(path, &text)?.checked(&place)
    })
}

#[derive(Clone, Copy)]
enum Format {
    BinaryStl,
    TextStl,
    Ply,
    Obj,
}

fn format_of(bytes: &[u8]) -> Option<Format> {
    let head = &bytes[..bytes.len().min(1 << 14)];
    let text = text::decode_head(head).to_lowercase();
    let starts = |word: &str| text.lines().filter(|line| line.split_whitespace().next() == Some(word)).count();
    match () {
        _ if text.split_whitespace().next() == Some("ply") && starts("format") > 0 => Some(Format::Ply),
        _ if stl::is_whole_binary(bytes) => Some(Format::BinaryStl),
        _ if starts("solid") > 0 && starts("facet") > 0 => Some(Format::TextStl),
        _ if starts("v") >= 3 => Some(Format::Obj),
        _ if text::is_binary(head) && stl::begins_as_binary(bytes) => Some(Format::BinaryStl),
        _ => None,
    }
}

pub fn is_mesh(bytes: &[u8]) -> bool {
    format_of(bytes).is_some()
}

/// `None` if it is in no mesh format.
pub(super) fn read_mesh(place: &Place, bytes: &[u8]) -> Option<Result<Scan>> {
    let scan = match format_of(bytes)? {
        Format::BinaryStl => stl::read_binary(bytes),
        Format::TextStl => text::decode(bytes).and_then(|text| stl::read_text(place, &text)),
        Format::Ply => ply::read(place, bytes),
        Format::Obj => text::decode(bytes).and_then(|text| obj::read(place, &text)),
    };
    Some(scan.and_then(|scan| scan.checked(place)).map_err(|error| error.or_at(place)))
}

/// A number as mesh files write it. Some follow their computer's locale.
pub(super) fn number(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| word.replace(',', ".").parse().ok())
}

pub(super) fn cut_short(what: &str, found: usize, expected: usize) -> Error {
    Error::new(format!("the file ends after {found} of its {expected} {what}"), "Copy or export it again.")
}

/// Units that a remark names, as in `units: mm`.
pub(super) fn units_in(remark: &str) -> Option<Units> {
    let lower = remark.to_lowercase();
    lower
        .split_once("unit")?
        .1
        .split(|letter: char| !letter.is_alphabetic())
        .filter(|word| word.len() > 1 || *word == "m")
        .take(1)
        .find_map(|word| word.parse().ok())
}

impl Scan {
    /// A face of any number of corners, as a fan.
    pub(super) fn add_face(&mut self, corners: &[u32]) {
        let fan = (2..corners.len()).map(|k| [corners[0], corners[k - 1], corners[k]]);
        // One too many is enough to be refused.
        self.triangles.extend(fan.take((MAX_ITEMS + 1).saturating_sub(self.triangles.len())));
    }

    /// Scanners write NaN where they saw nothing.
    fn checked(mut self, place: &Place) -> Result<Self> {
        if self.points.len().max(self.triangles.len()) > MAX_ITEMS {
            let cause = format!("the file holds more than {} million points or triangles", MAX_ITEMS / 1_000_000);
            return Err(place.error(cause, "Thin it out, or export only the part you need."));
        }
        if let Some(index) = self.triangles.as_flattened().iter().find(|&&index| index as usize >= self.points.len()) {
            let cause = format!("a face names vertex {}, and there are {}", u64::from(*index) + 1, self.points.len());
            return Err(place.error(cause, "Copy or export the file again."));
        }
        let is_real = |point: &Point| point.iter().all(|value| value.abs() < 1e30);
        let unreal = self.points.iter().filter(|point| !is_real(point)).count();
        if unreal > 0 {
            let mut next = 0;
            let mut renumber = |point: &Point| {
                next += u32::from(is_real(point));
                is_real(point).then(|| next - 1)
            };
            let numbers: Vec<Option<u32>> = self.points.iter().map(&mut renumber).collect();
            let renumbered = |corners: &[u32; 3]| {
                let [a, b, c] = corners.map(|index| numbers[index as usize]);
                Some([a?, b?, c?])
            };
            self.triangles = self.triangles.iter().filter_map(renumbered).collect();
            self.points.retain(is_real);
            self.findings
                .push(Finding::repair(format!("left out {} with no finite coordinates", counted(unreal, "point"))));
        }
        if self.points.is_empty() {
            return Err(place.error("the file holds no points", "Give a table of x, y, z, or an STL, PLY or OBJ file."));
        }
        Ok(self)
    }
}
