//! STL, binary or text.

use rayon::prelude::*;

use super::{Scan, cut_short, number, units_in};
use crate::error::{Error, Place, Result};
use crate::geometry::Point;
use crate::text::excerpt;

/// In bytes: the header with the count, and each triangle.
const HEAD: usize = 84;
const FACET: usize = 50;

fn stated_count(bytes: &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(bytes.get(HEAD - 4..HEAD)?.try_into().ok()?) as usize)
}

/// Its header may begin with `solid` too, so only the length tells it from text.
pub(super) fn is_whole_binary(bytes: &[u8]) -> bool {
    stated_count(bytes).is_some_and(|count| count.checked_mul(FACET) == Some(bytes.len() - HEAD) && count > 0)
}

fn corners(facet: &[u8]) -> impl Iterator<Item = [f32; 3]> {
    facet[12..48]
        .as_chunks::<12>()
        .0
        .iter()
        .map(|corner| [0, 1, 2].map(|k| f32::from_le_bytes(corner.as_chunks().0[k])))
}

/// Its length is wrong, but its first triangles are ordinary numbers.
pub(super) fn begins_as_binary(bytes: &[u8]) -> bool {
    let first = bytes.get(HEAD..).unwrap_or_default().chunks_exact(FACET).take(8).flat_map(corners).flatten();
    let sizes: Vec<f32> = first.filter(|value| *value != 0.0).map(f32::abs).collect();
    !sizes.is_empty() && sizes.iter().all(|size| (1e-25..1e9).contains(size))
}

pub(crate) fn read_binary(bytes: &[u8]) -> Result<Scan> {
    let (facets, stated) = (bytes[HEAD..].chunks_exact(FACET), stated_count(bytes).unwrap_or(0));
    if facets.len() < stated {
        return Err(cut_short("triangles", facets.len(), stated));
    }
    // A writer that streams leaves the count at 0.
    let all = facets.take(if stated == 0 { usize::MAX } else { stated }).flat_map(corners);
    let mesh =
        merged(all.map(|corner| corner.map(|value| (value + 0.0).to_bits())), |bits| f32::from_bits(bits).into());
    Ok(Scan { units: units_in(&String::from_utf8_lossy(&bytes[..HEAD - 4])), ..mesh })
}

pub(crate) fn read_text(place: &Place, text: &str) -> Result<Scan> {
    let mut corners = Vec::new();
    for (line, line_number) in text.lines().zip(1..) {
        let mut words = line.split_whitespace();
        if words.next().is_some_and(|word| word.eq_ignore_ascii_case("vertex")) {
            let [Some(x), Some(y), Some(z)] = [(); 3].map(|()| words.next().and_then(number)) else {
                let cause = format!("expected a vertex's x, y and z, found \"{}\"", excerpt(line));
                return Err(place.at_line(line_number).error(cause, "Correct the line, or export the file again."));
            };
            corners.push([x, y, z].map(|value| (value + 0.0).to_bits()));
        }
    }
    if corners.len() % 3 != 0
        || !text.lines().rev().take(5).any(|line| line.to_lowercase().replace(' ', "").contains("endsolid"))
    {
        return Err(Error::new("the STL file lacks a vertex, or its closing `endsolid`", "Copy or export it again."));
    }
    Ok(Scan { units: text.lines().next().and_then(units_in), ..merged(corners.into_iter(), f64::from_bits) })
}

/// The format repeats a vertex for each of its triangles. The points keep the order in which they first appear.
fn merged<Bits: Ord + Copy + Send>(corners: impl Iterator<Item = [Bits; 3]>, value: impl Fn(Bits) -> f64) -> Scan {
    let mut sorted: Vec<([Bits; 3], u32)> = corners.zip(0..).collect();
    sorted.par_sort_unstable();
    let mut vertices: Vec<_> = sorted.chunk_by(|a, b| a.0 == b.0).collect();
    vertices.sort_unstable_by_key(|uses| uses[0].1);
    let mut triangles = vec![[0; 3]; sorted.len() / 3];
    for (uses, index) in vertices.iter().zip(0..) {
        uses.iter().for_each(|(_, corner)| triangles.as_flattened_mut()[*corner as usize] = index);
    }
    Scan {
        points: vertices.iter().map(|uses| Point::from(uses[0].0.map(&value))).collect(),
        triangles,
        ..Scan::default()
    }
}
