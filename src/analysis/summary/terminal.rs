//! A part's facts and tables as plain text, aligned for a terminal.

use super::facts::{Fact, measured_facts};
use super::part_summary::{LayerSummary, PartSummary};
use crate::analysis::table::Table;
use crate::model::{Outlier, Units};
use crate::text::{coordinates, one_line, significant};

/// The number of alternative winding patterns that are listed for one layer.
const MAX_PATTERNS: usize = 6;
/// With more layers than this that have alternative patterns, those are in the JSON alone.
const MAX_PATTERN_LAYERS: usize = 8;

/// What `loftwind info` prints for one part.
pub fn summary_text(summary: &PartSummary) -> String {
    let mut text = format!("{}\n{}", one_line(&summary.part.name), facts_text(&measured_facts(summary)));
    text.extend(summary.layer_table.iter().chain(&summary.tape_table).map(table_text));
    text += &patterns_text(&summary.layers);
    text.extend(summary.part.details.blade_fit().map(|fit| outliers_text(&fit.outliers, summary.units)));
    text
}

/// One indented line for each fact, with the values in a column.
pub fn facts_text(facts: &[Fact]) -> String {
    facts.iter().map(|(label, value)| format!("  {label:<10}{value}\n")).collect()
}

/// A table after a blank line, with words aligned left and numbers right.
fn table_text(table: &Table) -> String {
    let rows = || std::iter::once(&table.header).chain(&table.rows).chain([&table.total]);
    let column_width = |column: usize| rows().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..table.header.len()).map(column_width).collect();
    let cell = |(column, text): (usize, &String)| {
        let width = widths[column];
        if table.is_text[column] { format!("  {text:<width$}") } else { format!("  {text:>width$}") }
    };
    let line = |row: &Vec<String>| format!("\n{}", row.iter().enumerate().map(cell).collect::<String>().trim_end());
    rows().map(line).collect::<String>() + "\n"
}

/// The winding patterns that each layer could have in place of the one that it has.
fn patterns_text(layers: &[LayerSummary]) -> String {
    let line = |(layer, number): (&LayerSummary, usize)| {
        let alternatives = layer.tape.as_ref()?.patterns.iter().skip(1).take(MAX_PATTERNS);
        let listed: Vec<String> = alternatives
            .map(|pattern| format!("{} ({}, {:+.1}°)", pattern.number, pattern.circuits, pattern.shift_deg))
            .collect();
        (!listed.is_empty()).then(|| format!("  {number:>3}  {}\n", listed.join(", ")))
    };
    let lines: Vec<String> = layers.iter().zip(1..).filter_map(line).collect();
    if !(1..=MAX_PATTERN_LAYERS).contains(&lines.len()) {
        return String::new();
    }
    format!("\n  Other patterns that close, with their circuits and shift\n{}", lines.concat())
}

fn outliers_text(outliers: &[Outlier], units: Units) -> String {
    if outliers.is_empty() {
        return String::new();
    }
    let row = |[line, set, distance, point]: [&str; 4]| format!("  {line:>7}  {set:<15}  {distance:>9}  {point}\n");
    let mut text = format!("\n  Outliers, in {units}\n{}", row(["line", "set", "distance", "point"]));
    for outlier in outliers {
        text += &row([
            &outlier.line.to_string(),
            &outlier.set,
            &significant(outlier.distance, 3),
            &coordinates(outlier.point),
        ]);
    }
    text
}
