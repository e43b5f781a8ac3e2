//! STL meshes, binary or text. The format repeats a vertex for each of its triangles, so equal ones are merged.

use rayon::prelude::*;

use crate::error::{Error, Place, Result};
use crate::geometry::Point;
use crate::read::data::{FileData, Scan, truncation_error};
use crate::read::decode::{self, parse_mesh_number, units_in_comment};
use crate::read::format::{Claim, Confidence, Format, RawFile, Reader};
use crate::text::excerpt;

/// The entry of this format in the list of all formats.
pub const FORMAT: Format = Format { name: "an STL mesh", reader: Reader::Bytes { recognise, read } };

/// A binary file begins with a free comment of this size, which is followed by the number of triangles as a `u32`.
const COMMENT_BYTES: usize = 80;
const HEADER_BYTES: usize = COMMENT_BYTES + 4;
/// A point or a normal is three `f32`.
const POINT_BYTES: usize = 12;
/// A triangle is its normal, its three corners and two bytes of attributes.
const FACET_BYTES: usize = 4 * POINT_BYTES + 2;

fn recognise(file: &RawFile) -> Option<Claim> {
    if has_binary_length(file.bytes) {
        Some(Confidence::Signature.because("its length matches its count of triangles"))
    } else if is_text_stl(file) {
        Some(Confidence::Keywords.because("it has the keywords `solid` and `facet`"))
    } else if decode::is_binary(file.bytes, RawFile::START_BYTES) && starts_with_plausible_triangles(file.bytes) {
        Some(Confidence::Resemblance.because("it is binary, and begins with what could be triangles"))
    } else {
        None
    }
}

fn read(file: &RawFile) -> Result<FileData> {
    let mesh =
        if is_text_stl(file) { read_text(&file.place, &decode::text(file.bytes)?)? } else { read_binary(file.bytes)? };
    FileData::from_mesh(mesh, &file.place)
}

/// The comment of a binary file may begin with `solid` too, so its length overrules the keywords.
fn is_text_stl(file: &RawFile) -> bool {
    !has_binary_length(file.bytes) && ["solid", "facet"].iter().all(|keyword| file.count_lines_starting(keyword) > 0)
}

/// The number of triangles that a binary header states, if the file is long enough to have one.
fn stated_count(bytes: &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(bytes.get(COMMENT_BYTES..HEADER_BYTES)?.try_into().ok()?) as usize)
}

/// Whether the file is exactly as long as a binary one with the stated number of triangles.
fn has_binary_length(bytes: &[u8]) -> bool {
    stated_count(bytes)
        .is_some_and(|count| count > 0 && count.checked_mul(FACET_BYTES) == Some(bytes.len() - HEADER_BYTES))
}

/// Whether the first eight triangles have coordinates of an ordinary size, from rounding noise up to a billion.
///
/// Arbitrary bytes read as `f32` spread over 76 powers of ten, so they seldom all fall within that range.
fn starts_with_plausible_triangles(bytes: &[u8]) -> bool {
    let coordinates = binary_facets(bytes).take(8).flat_map(facet_corners).flatten();
    let magnitudes: Vec<f32> = coordinates.filter(|value| *value != 0.0).map(f32::abs).collect();
    !magnitudes.is_empty() && magnitudes.iter().all(|magnitude| (1e-25..1e9).contains(magnitude))
}

fn binary_facets(bytes: &[u8]) -> std::slice::ChunksExact<'_, u8> {
    bytes.get(HEADER_BYTES..).unwrap_or_default().chunks_exact(FACET_BYTES)
}

fn facet_corners(facet: &[u8]) -> impl Iterator<Item = [f32; 3]> {
    let (corners, _) = facet[POINT_BYTES..4 * POINT_BYTES].as_chunks::<POINT_BYTES>();
    corners.iter().map(|corner| [0, 1, 2].map(|axis| f32::from_le_bytes(corner.as_chunks().0[axis])))
}

fn read_binary(bytes: &[u8]) -> Result<Scan> {
    let facets = binary_facets(bytes);
    // A writer that streams its triangles leaves the count at 0.
    let count = stated_count(bytes).filter(|&count| count > 0).unwrap_or(facets.len());
    if facets.len() < count {
        return Err(truncation_error("triangles", facets.len(), count));
    }
    let corners = facets.take(count).flat_map(facet_corners).map(|corner| corner.map(|value| (value + 0.0).to_bits()));
    let comment = String::from_utf8_lossy(bytes.get(..COMMENT_BYTES).unwrap_or_default());
    Ok(Scan { units: units_in_comment(&comment), ..merge_corners(corners, |bits| f32::from_bits(bits).into()) })
}

fn read_text(place: &Place, text: &str) -> Result<Scan> {
    let mut corners = Vec::new();
    for (line, line_number) in text.lines().zip(1..) {
        let mut words = line.split_whitespace();
        if words.next().is_some_and(|word| word.eq_ignore_ascii_case("vertex")) {
            let [Some(x), Some(y), Some(z)] = std::array::from_fn(|_| words.next().and_then(parse_mesh_number)) else {
                let cause = format!("expected a vertex's x, y and z, found \"{}\"", excerpt(line));
                return Err(place.at_line(line_number).error(cause, "Correct the line, or export the file again."));
            };
            corners.push([x, y, z].map(|value| (value + 0.0).to_bits()));
        }
    }
    // The closing keyword may be followed by a few more lines, and may be spelt `end solid`.
    let is_ended = text.lines().rev().take(5).any(|line| line.to_lowercase().replace(' ', "").contains("endsolid"));
    if corners.len() % 3 != 0 || !is_ended {
        return Err(Error::new("the STL file lacks a vertex, or its closing `endsolid`", "Copy or export it again."));
    }
    let units = text.lines().next().and_then(units_in_comment);
    Ok(Scan { units, ..merge_corners(corners.into_iter(), f64::from_bits) })
}

/// Makes a mesh of `corners`, three for each triangle. Equal corners become one vertex, in order of first appearance.
///
/// The coordinates come as their bits so that they can be sorted, and `to_float` converts them back. The caller adds
/// zero to each first, which turns -0 into 0.
fn merge_corners<Bits: Ord + Copy + Send>(
    corners: impl Iterator<Item = [Bits; 3]>,
    to_float: impl Fn(Bits) -> f64,
) -> Scan {
    let mut numbered_corners: Vec<([Bits; 3], u32)> = corners.zip(0..).collect();
    numbered_corners.par_sort_unstable();
    let mut equal_runs: Vec<_> = numbered_corners.chunk_by(|(a, _), (b, _)| a == b).collect();
    equal_runs.sort_unstable_by_key(|run| run[0].1);
    let mut triangles = vec![[0; 3]; numbered_corners.len() / 3];
    for (run, vertex) in equal_runs.iter().zip(0..) {
        run.iter().for_each(|(_, corner)| triangles.as_flattened_mut()[*corner as usize] = vertex);
    }
    let points = equal_runs.iter().map(|run| Point::from(run[0].0.map(&to_float))).collect();
    Scan { points, triangles, ..Scan::default() }
}
