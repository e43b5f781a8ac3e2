//! The lay-up of a wound vessel as DLR's program tankoh2 writes it: a row for each layer, with no keywords.
//!
//! The columns are the winding angle, the diameter of the turning circle, the thickness of a ply, the diameter of the
//! surface under the layer, and optionally a hoop layer's shift.

use crate::error::Result;
use crate::read::data::{Content, FileData, Layup, LayupRow};
use crate::read::format::{Claim, Confidence, Format, Reader, TextFile};
use crate::read::table::{Line, TextTable};

/// The entry of this format in the list of all formats.
pub const FORMAT: Format =
    Format { name: "a lay-up table", reader: Reader::Text { recognise, read: |file, _| read(&file.table) } };

const COLUMNS: &str = "the angle, the turning circle's diameter, the ply's thickness and the surface's diameter";
/// The format is recognised from at most this many rows.
const SAMPLE_ROWS: usize = 50;
/// A layer of two plies adds two thicknesses to the radius, and so four to the diameter.
const PLIES_PER_DIAMETER: f64 = 4.0;

/// Claims a table in which most layers are wound on the surface that the layer before leaves. No table of points does so.
fn recognise(file: &TextFile) -> Option<Claim> {
    let rows: Vec<LayupRow> = file.table.data_rows().take(SAMPLE_ROWS).filter_map(parse_row).collect();
    let is_stacked = |pair: &&[LayupRow]| {
        let growth_in_plies = (pair[1].surface_diameter - pair[0].surface_diameter) / pair[0].thickness;
        // The table's digits are rounded, so the growth need only round to the right number of plies.
        (growth_in_plies - PLIES_PER_DIAMETER).abs() < 0.5
    };
    let stacked_layers = rows.windows(2).filter(is_stacked).count();
    let is_layup = rows.len() > 1 && rows.iter().all(is_plausible) && 2 * stacked_layers >= rows.len();
    is_layup.then(|| Confidence::Consistency.because("its diameters grow from row to row by the layers' thickness"))
}

/// Reads the layers. Fails if there are none, or at a row that no layer could have.
pub fn read(table: &TextTable) -> Result<FileData> {
    let mut rows = Vec::new();
    for line in table.content().skip_while(|line| !line.looks_like_data()) {
        table.refuse_brackets(line)?;
        match parse_row(line) {
            Some(row) if is_plausible(&row) => rows.push(row),
            Some(_) => {
                let remedy =
                    format!("Give {COLUMNS}, with the angle up to 90 and the turning circle within the surface.");
                return Err(table.error(line, "no layer can have these numbers", &remedy));
            }
            None if line.starts_with_number() || line.looks_like_data() => return Err(table.bad_row(line, COLUMNS)),
            None => {}
        }
    }
    if rows.is_empty() {
        return Err(table.place.error("the file holds no layers", format!("Give a row for each, with {COLUMNS}.")));
    }
    Ok(FileData { units: None, content: Content::Layup(Layup::Table(rows)), findings: Vec::new() })
}

fn parse_row(line: &Line) -> Option<LayupRow> {
    let numbers = line.numbers();
    let &[angle_deg, turn_diameter, thickness, surface_diameter, ref rest @ ..] = &numbers[..] else { return None };
    let hoop_shift = rest.first().copied().unwrap_or(0.0);
    Some(LayupRow { angle_deg: angle_deg.abs(), turn_diameter, thickness, surface_diameter, hoop_shift })
}

/// Whether a layer could have these numbers: an angle of up to 90 degrees, a turning circle within the surface, and
/// a ply that is thinner than a tenth of the diameter.
fn is_plausible(row: &LayupRow) -> bool {
    let can_turn = row.is_hoop() || (row.turn_diameter > 0.0 && row.turn_diameter < row.surface_diameter);
    let is_thin = row.thickness > 0.0 && row.thickness < row.surface_diameter / 10.0;
    (0.0..=90.0).contains(&row.angle_deg) && is_thin && can_turn
}
