//! Plot3D grids in text form. Each block that is one point thick becomes a net, and volume blocks are left out.
//!
//! The file is a stream of numbers: the block count, `ni nj nk` for each block, and then for each block all its x, all
//! its y and all its z, perhaps followed by a blanking flag (IBLANK) for each point.

use crate::error::Result;
use crate::geometry::Point;
use crate::model::Finding;
use crate::read::data::{Content, FileData, Net};
use crate::read::decode::as_count;
use crate::read::format::{Claim, Confidence, Format, Reader, TextFile};
use crate::read::table::{Line, TextTable};
use crate::text::numbered;

/// The entry of this format in the list of all formats.
pub const FORMAT: Format =
    Format { name: "a Plot3D grid", reader: Reader::Text { recognise, read: |file, _| read(&file.table) } };

/// The numbers before the coordinates.
#[derive(Default)]
struct GridHeader {
    /// The number of points of each block in the directions i, j and k.
    block_sizes: Vec<[usize; 3]>,
    /// How many numbers the header has.
    length: usize,
}

impl GridHeader {
    /// Reads the header. A file of one block may begin with that block's size, and no count.
    fn parse(table: &TextTable) -> Option<Self> {
        let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let counts: Vec<usize> = lines_below_title(table)
            .flat_map(Line::filled)
            .map_while(|cell| cell.number.filter(|_| is_digits(cell.text)).and_then(as_count))
            .collect();
        let has_block_count = lines_below_title(table).next()?.filled().count() != 3;
        let (blocks, start) = if has_block_count { (*counts.first()?, 1) } else { (1, 0) };
        let length = start + 3 * blocks;
        Some(Self { block_sizes: counts.get(start..length)?.as_chunks().0.to_vec(), length })
    }

    fn point_count(&self) -> usize {
        self.block_sizes.iter().map(point_count).fold(0, usize::saturating_add)
    }

    /// How many values each point has if the file holds `number_count` numbers: 3, or 4 with a blanking flag.
    ///
    /// Returns `None` if neither adds up.
    fn values_per_point(&self, number_count: usize) -> Option<usize> {
        [3, 4].into_iter().find(|&n| self.point_count().saturating_mul(n) == number_count.saturating_sub(self.length))
    }
}

fn lines_below_title<'a>(table: &'a TextTable) -> impl Iterator<Item = &'a Line<'a>> {
    table.content().skip_while(|line| !line.is_all_numbers())
}

fn point_count(block_size: &[usize; 3]) -> usize {
    block_size.iter().fold(1, |product, &n| n.saturating_mul(product))
}

/// The block's sizes in the directions in which it is more than one point thick. A surface has two.
fn extended_sizes(block_size: &[usize; 3]) -> Vec<usize> {
    block_size.iter().copied().filter(|&n| n > 1).collect()
}

fn recognise(file: &TextFile) -> Option<Claim> {
    let table = &file.table;
    let header = GridHeader::parse(table)?;
    if header.block_sizes.iter().any(|size| extended_sizes(size).len() < 2) {
        return None;
    }
    // Several whole numbers on the first line may as well be a table's first point, so that form must add up exactly.
    let starts_with_lone_count = lines_below_title(table).next()?.filled().count() == 1;
    match (header.values_per_point(lines_below_title(table).flat_map(Line::filled).count()), starts_with_lone_count) {
        (Some(3), _) | (Some(_), true) => Some(Confidence::Consistency.because("its block sizes match its length")),
        (None, true) => Some(Confidence::Resemblance.because("it begins with a count and sizes of blocks")),
        (_, false) => None,
    }
}

fn read(table: &TextTable) -> Result<FileData> {
    let header = GridHeader::parse(table).unwrap_or_default();
    let mut numbers = Vec::new();
    let mut last_line = 1;
    for line in lines_below_title(table).filter(|line| line.count_numbers() > 0) {
        if !line.is_all_numbers() {
            return Err(table.bad_row(line, "coordinates"));
        }
        numbers.extend(line.numbers());
        last_line = line.number;
    }
    let mut values = numbers.get(header.length..).unwrap_or_default();
    let Some(values_per_point) = header.values_per_point(numbers.len()) else {
        let expected = header.point_count().saturating_mul(3);
        let cause = format!("the Plot3D header calls for {expected} coordinates, but {} follow", values.len());
        let remedy = "Export the grid again; the file may have been cut short.";
        return Err(table.place.at_line(last_line).error(cause, remedy));
    };
    let mut nets = Vec::new();
    let mut volume_blocks = Vec::new();
    for (size, block_number) in header.block_sizes.iter().zip(1..) {
        let count = point_count(size);
        if let [row_length, _] = extended_sizes(size)[..] {
            let points: Vec<Point> =
                (0..count).map(|k| Point::new(values[k], values[count + k], values[2 * count + k])).collect();
            let rows = points.chunks(row_length).map(<[Point]>::to_vec).collect();
            nets.push(Net { place: table.place.clone(), rows });
        } else {
            volume_blocks.push(block_number);
        }
        values = &values[values_per_point * count..];
    }
    if nets.is_empty() {
        let remedy = "Export its surfaces, as blocks with nk = 1.";
        return Err(table.place.error("the grid holds volume blocks only", remedy));
    }
    let left_out = (!volume_blocks.is_empty())
        .then(|| Finding::repair(format!("left out {}: not a surface", numbered("block", &volume_blocks))));
    Ok(FileData { units: None, content: Content::Nets(nets), findings: left_out.into_iter().collect() })
}
