//! The report's own tables.

use std::path::PathBuf;

use sha2::{Digest, Sha256};

use crate::analysis::{Column, PassageRow, SpanRow, Table};
use crate::error::Result;
use crate::model::{BladeFit, Part, Profile, Units};
use crate::read::Files;
use crate::text::{coordinates, counted, significant};

/// The given sections, or some of the others where few are given.
pub fn span(part: &Part, all: &[SpanRow], units: Units) -> Table {
    let are_few = all.iter().filter(|row| row.is_given).count() < 3;
    let is_listed = |(k, row): &(usize, &SpanRow)| row.is_given || (are_few && (k % 6 == 0 || k + 1 == all.len()));
    let rows: Vec<SpanRow> = all.iter().enumerate().filter(is_listed).map(|(_, row)| *row).collect();
    let mut columns = vec![
        Column::new("No.", (1..=rows.len()).map(Some)),
        Column::numbers(
            &format!("At {} ({units})", SpanRow::place_name(all, part)),
            4,
            false,
            rows.iter().map(|row| Some(row.at)),
        ),
    ];
    for (name, unit, values) in SpanRow::quantities(&rows, units) {
        let (title, values) = (format!("{name} ({unit})"), values.iter().copied());
        columns.push(if unit == "°" {
            Column::new(&title, values.map(|angle| Some(format!("{:.2}", (100.0 * angle).round() / 100.0 + 0.0))))
        } else {
            Column::numbers(&title, 4, false, values.map(Some))
        });
    }
    Table::of_columns(columns)
}

pub fn passage(all: &[PassageRow], units: Units) -> Table {
    let is_volute = all.iter().any(|row| row.wrap.is_some());
    let is_listed = |(k, row): &(usize, &PassageRow)| if is_volute { row.at % 30.0 == 0.0 } else { k % 6 == 0 };
    let rows: Vec<PassageRow> = all.iter().enumerate().filter(is_listed).map(|(_, row)| *row).collect();
    let column =
        |title: String, of: fn(&PassageRow) -> Option<f64>| Column::numbers(&title, 3, false, rows.iter().map(of));
    Table::of_columns(vec![
        column(if is_volute { "Wrap angle (°)".into() } else { format!("Along the spine ({units})") }, |row| {
            Some(row.at)
        }),
        column(format!("Area ({units}²)"), |row| Some(row.area)),
        column(format!("By the law ({units}²)"), |row| Some(row.wrap?[1])),
        column(format!("A/R ({units})"), |row| Some(row.wrap?[0])),
    ])
}

pub fn outliers(fitting: &BladeFit, units: Units) -> Table {
    let all = || fitting.outliers.iter();
    Table::of_columns(vec![
        Column::new("Line", all().map(|own| Some(own.line))),
        Column::words("Set", all().map(|own| &own.set)),
        Column::words(&format!("Point ({units})"), all().map(|own| coordinates(own.point))),
        Column::numbers(&format!("Distance ({units})"), 3, false, all().map(|own| Some(own.distance))),
    ])
}

pub fn profile_facts(profile: &Profile, units: Units) -> [(&'static str, String); 3] {
    let length = |value: f64, digits: usize| format!("{} {units}", significant(value, digits));
    let radii = profile.curves.circles.map(|circle| circle.map_or("none".into(), |own| length(own.radius, 4)));
    [
        (
            "profile",
            format!(
                "{} within {} (mean {}), {}",
                counted(profile.residuals.len(), "point"),
                length(profile.max(), 2),
                significant(profile.mean(), 2),
                counted(profile.inflections(), "inflection")
            ),
        ),
        ("chord", length(profile.chord(), 5)),
        ("edge radii", format!("leading {}, trailing {}", radii[0], radii[1])),
    ]
}

/// Files go by their names alone, since a report is handed on, unless two share one.
pub fn inputs(paths: &[PathBuf]) -> Result<Table> {
    let read = |path: &PathBuf| {
        let bytes = Files::default().bytes(path)?;
        Ok((bytes.len(), Sha256::digest(&bytes).iter().map(|byte| format!("{byte:02x}")).collect::<String>()))
    };
    let files = paths.iter().map(read).collect::<Result<Vec<_>>>()?;
    let name = |path: &PathBuf| match path
        .file_name()
        .filter(|own| paths.iter().filter(|other| other.file_name() == Some(own)).count() == 1)
    {
        Some(name) => name.display().to_string(),
        None => path.display().to_string(),
    };
    Ok(Table::of_columns(vec![
        Column::words("File", paths.iter().map(name)),
        Column::new("Bytes", files.iter().map(|(length, _)| Some(length))),
        Column::words("SHA-256", files.iter().map(|(_, sum)| sum)),
    ]))
}
