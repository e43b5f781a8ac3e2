//! Lay-up tables as tankoh2 writes them: a row for each layer.

use crate::error::Result;
use crate::read::data::{Content, FileData, Layup, LayupRow};
use crate::read::table::{Line, TextTable};

const COLUMNS: &str = "the angle, the turning circle's diameter, the ply's thickness and the surface's diameter";

fn row(line: &Line) -> Option<LayupRow> {
    let numbers = line.numbers();
    let &[angle_deg, turn_diameter, thickness, surface_diameter, ref rest @ ..] = &numbers[..] else { return None };
    Some(LayupRow {
        angle_deg: angle_deg.abs(),
        turn_diameter,
        thickness,
        surface_diameter,
        hoop_shift: rest.first().copied().unwrap_or(0.0),
    })
}

fn is_possible(row: &LayupRow) -> bool {
    let turns = row.is_hoop() || (row.turn_diameter > 0.0 && row.turn_diameter < row.surface_diameter);
    (0.0..=90.0).contains(&row.angle_deg) && row.thickness > 0.0 && row.thickness < row.surface_diameter / 10.0 && turns
}

/// No table of points has each row's last diameter grow by four plies.
pub fn matches(sheet: &TextTable) -> bool {
    let rows: Vec<LayupRow> = sheet.content().filter(|line| line.looks_like_data()).take(50).filter_map(row).collect();
    let grows = |pair: &&[LayupRow]| {
        ((pair[1].surface_diameter - pair[0].surface_diameter) / pair[0].thickness - 4.0).abs() < 0.5
    };
    rows.len() > 1 && rows.iter().all(is_possible) && 2 * rows.windows(2).filter(grows).count() >= rows.len()
}

pub fn read(sheet: &TextTable) -> Result<FileData> {
    let mut rows = Vec::new();
    for line in sheet.content().skip_while(|line| !line.looks_like_data()) {
        sheet.refuse_brackets(line)?;
        match row(line) {
            Some(own) if is_possible(&own) => rows.push(own),
            Some(_) => {
                return Err(sheet.error(
                    line,
                    "no layer can have these numbers",
                    &format!("Give {COLUMNS}, with the angle up to 90 and the turning circle within the surface."),
                ));
            }
            None if line.numbers().is_empty() && !line.looks_like_data() => {}
            None => return Err(sheet.bad_row(line, COLUMNS)),
        }
    }
    if rows.is_empty() {
        return Err(sheet.place.error("the file holds no layers", format!("Give a row for each, with {COLUMNS}.")));
    }
    Ok(FileData { units: None, content: Content::Layup(Layup::Table(rows)), findings: Vec::new() })
}
