//! Plot3D grids in text form. Each block that is one point thick is a net.

use crate::error::Result;
use crate::geometry::Point;
use crate::model::Finding;
use crate::read::data::{Content, FileData, Net};
use crate::read::table::{Line, TextTable, as_count};
use crate::text::numbered;

fn rows<'a>(sheet: &'a TextTable) -> impl Iterator<Item = &'a Line<'a>> {
    sheet.content().skip_while(|line| !line.is_all_numbers())
}

/// The blocks' sizes, and how many numbers they took. A single block may come without a count.
fn sizes(sheet: &TextTable) -> Option<(Vec<[usize; 3]>, usize)> {
    let first = rows(sheet).next()?;
    let is_whole = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let whole = rows(sheet)
        .flat_map(Line::filled)
        .map_while(|cell| cell.number.filter(|_| is_whole(cell.text)).and_then(as_count));
    let counts: Vec<usize> = whole.collect();
    let (blocks, start) = if first.filled().count() == 3 { (1, 0) } else { (*counts.first()?, 1) };
    let sizes: Vec<[usize; 3]> = counts.get(start..start + 3 * blocks)?.as_chunks().0.to_vec();
    // Several whole numbers in a row may as well be a table's first point, so that form must add up exactly.
    let numbers = rows(sheet).flat_map(Line::filled).count();
    let (header, nodes) = (start + 3 * blocks, sizes.iter().map(node_count).fold(0, usize::saturating_add));
    (first.filled().count() == 1 || numbers - header == nodes.saturating_mul(3)).then_some((sizes, header))
}

fn node_count(size: &[usize; 3]) -> usize {
    size.iter().fold(1, |product, &n| n.saturating_mul(product))
}

pub fn matches(sheet: &TextTable) -> bool {
    sizes(sheet).is_some_and(|(sizes, _)| sizes.iter().all(|size| size.iter().filter(|&&n| n > 1).count() >= 2))
}

pub fn read(sheet: &TextTable) -> Result<FileData> {
    let (sizes, header_length) = sizes(sheet).unwrap_or_default();
    let mut numbers = Vec::new();
    let mut last_line = 1;
    for line in rows(sheet).filter(|line| line.filled().any(|cell| cell.number.is_some())) {
        if !line.is_all_numbers() {
            return Err(sheet.bad_row(line, "coordinates"));
        }
        numbers.extend(line.numbers());
        last_line = line.number;
    }
    let nodes = sizes.iter().map(node_count).fold(0, usize::saturating_add);
    let mut rest = &numbers[header_length.min(numbers.len())..];
    // A fourth value for each node is its blanking flag.
    let Some(per_node) = [3, 4].into_iter().find(|n| nodes.saturating_mul(*n) == rest.len()) else {
        let cause =
            format!("the Plot3D header calls for {} coordinates, but {} follow", nodes.saturating_mul(3), rest.len());
        return Err(sheet
            .place
            .at_line(last_line)
            .error(cause, "Export the grid again; the file may have been cut short."));
    };
    let (mut nets, mut volumes) = (Vec::new(), Vec::new());
    for (size, block) in sizes.iter().zip(1..) {
        let count = node_count(size);
        let points: Vec<Point> =
            (0..count).map(|k| Point::new(rest[k], rest[count + k], rest[2 * count + k])).collect();
        rest = &rest[per_node * count..];
        match size.iter().filter(|&&n| n > 1).collect::<Vec<_>>()[..] {
            [&width, _] => nets
                .push(Net { place: sheet.place.clone(), rows: points.chunks(width).map(<[Point]>::to_vec).collect() }),
            _ => volumes.push(block),
        }
    }
    if nets.is_empty() {
        return Err(sheet
            .place
            .error("the grid holds volume blocks only", "Export its surfaces, as blocks with nk = 1."));
    }
    let skipped = (!volumes.is_empty())
        .then(|| Finding::repair(format!("left out {}: not a surface", numbered("block", &volumes))));
    Ok(FileData { units: None, content: Content::Nets(nets), findings: skipped.into_iter().collect() })
}
