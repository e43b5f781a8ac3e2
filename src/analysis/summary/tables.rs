//! The tables that describe a part on a page.

use super::part_summary::PartSummary;
use crate::analysis::parameters::{PassageRow, SpanRow};
use crate::analysis::table::{Column, Table};
use crate::model::{BladeFit, Part, Units};
use crate::text::coordinates;

/// Measurements are taken closely enough for a smooth chart. A table lists only one in so many.
const ROW_STRIDE: usize = 6;
/// A volute's table has a row at each multiple of this wrap angle.
const WRAP_STEP_DEG: f64 = 30.0;

/// A table with the words that introduce it.
#[derive(Debug, Clone, PartialEq)]
pub struct CaptionedTable {
    /// What the table lists.
    pub caption: &'static str,
    /// The cells.
    pub table: Table,
}

/// Every table of a part that has any rows. `span` and `passage` are its measured sections, and may be empty.
pub fn part_tables(summary: &PartSummary, span: &[SpanRow], passage: &[PassageRow]) -> Vec<CaptionedTable> {
    let (part, units) = (&summary.part, summary.units);
    let tables = [
        ("Sections, measured on the surface", Some(span_table(part, span, units))),
        ("Sections, measured on the surface", Some(passage_table(passage, units))),
        ("Layers, from the inside out", summary.layer_table.clone()),
        ("Tape", summary.tape_table.clone()),
        ("Outliers, left out of the fit", part.details.blade_fit().map(|fit| outlier_table(fit, units))),
    ];
    let captioned = |(caption, table): (_, Option<Table>)| Some(CaptionedTable { caption, table: table? });
    tables.into_iter().filter_map(captioned).filter(|captioned| !captioned.table.rows.is_empty()).collect()
}

/// Lists a blade's input sections, and where there are fewer than three of those, some in between.
fn span_table(part: &Part, all_rows: &[SpanRow], units: Units) -> Table {
    let has_few_inputs = all_rows.iter().filter(|row| row.is_given).count() < 3;
    let is_sampled = |index: usize| index.is_multiple_of(ROW_STRIDE) || index + 1 == all_rows.len();
    let is_listed = |&(index, row): &(usize, &SpanRow)| row.is_given || (has_few_inputs && is_sampled(index));
    let rows: Vec<SpanRow> = all_rows.iter().enumerate().filter(is_listed).map(|(_, row)| *row).collect();
    let position_title = format!("At {} ({units})", SpanRow::place_name(all_rows, part));
    let mut columns = vec![
        Column::new("No.", (1..=rows.len()).map(Some)),
        Column::numbers(&position_title, 4, false, rows.iter().map(|row| Some(row.at))),
    ];
    for (name, unit, values) in SpanRow::quantities(&rows, units) {
        let title = format!("{name} ({unit})");
        columns.push(if unit == "°" {
            // Rounding first, and adding zero, keeps "-0.00" out of the table.
            Column::new(
                &title,
                values.iter().map(|angle| Some(format!("{:.2}", (100.0 * angle).round() / 100.0 + 0.0))),
            )
        } else {
            Column::numbers(&title, 4, false, values.iter().copied().map(Some))
        });
    }
    Table::of_columns(columns)
}

fn passage_table(all_rows: &[PassageRow], units: Units) -> Table {
    let (position_title, rows): (String, Vec<&PassageRow>) = if all_rows.iter().any(|row| row.wrap.is_some()) {
        ("Wrap angle (°)".into(), all_rows.iter().filter(|row| row.at % WRAP_STEP_DEG == 0.0).collect())
    } else {
        (format!("Along the spine ({units})"), all_rows.iter().step_by(ROW_STRIDE).collect())
    };
    let column = |title: String, value: fn(&PassageRow) -> Option<f64>| {
        Column::numbers(&title, 3, false, rows.iter().copied().map(value))
    };
    Table::of_columns(vec![
        column(position_title, |row| Some(row.at)),
        column(format!("Area ({units}²)"), |row| Some(row.area)),
        column(format!("By the law ({units}²)"), |row| row.wrap.map(|[_, law_area]| law_area)),
        column(format!("A/R ({units})"), |row| row.wrap.map(|[a_over_r, _]| a_over_r)),
    ])
}

fn outlier_table(fit: &BladeFit, units: Units) -> Table {
    let outliers = || fit.outliers.iter();
    Table::of_columns(vec![
        Column::new("Line", outliers().map(|outlier| Some(outlier.line))),
        Column::words("Set", outliers().map(|outlier| &outlier.set)),
        Column::words(&format!("Point ({units})"), outliers().map(|outlier| coordinates(outlier.point))),
        Column::numbers(&format!("Distance ({units})"), 3, false, outliers().map(|outlier| Some(outlier.distance))),
    ])
}
