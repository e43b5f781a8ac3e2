//! The figures of a part, as JSON and as text.

use std::sync::Arc;

use serde::Serialize;

use super::fitting::FittingReport;
use crate::analysis::{FitError, LayerMeasures, Measures, Prober, Seam, Table, TapeStatistics, Throat};
use crate::model::{Layer, Part, Radial, Units};
use crate::text::{coordinates, counted, one_line, significant};

#[derive(Serialize)]
pub struct PartSummary {
    #[serde(skip)]
    pub(crate) tables: Vec<Table>,
    #[serde(skip)]
    size: f64,
    name: String,
    kind: &'static str,
    area: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    cap_area: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    volume: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sections: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    axis: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    blade_count: Option<usize>,
    bounds: Extent,
    #[serde(skip_serializing_if = "Option::is_none")]
    fit: Option<FitError>,
    #[serde(flatten)]
    fitting: Option<FittingReport>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    seams: Vec<Seam>,
    #[serde(skip_serializing_if = "Option::is_none")]
    triangles: Option<usize>,
    #[serde(flatten)]
    throat: Option<Throat>,
    #[serde(skip_serializing_if = "Option::is_none")]
    deviation: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mass_kg: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    layers: Vec<LayerReport>,
}

#[derive(Serialize)]
struct LayerReport {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    material: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    angle: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    balanced: Option<bool>,
    thickness: f64,
    thickness_max: f64,
    area: f64,
    volume: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    mass_kg: Option<f64>,
    #[serde(flatten)]
    tape: Option<TapeStatistics>,
}

impl LayerReport {
    fn of(layer: &Layer, measures: &LayerMeasures, tape: Option<&TapeStatistics>) -> Self {
        Self {
            tape: tape.cloned(),
            name: layer.name.clone(),
            material: layer.material.clone(),
            angle: layer.fibres.map(|fibres| fibres.angle_deg),
            balanced: layer.fibres.map(|fibres| fibres.is_balanced),
            thickness: measures.thickness(),
            thickness_max: measures.thickest,
            area: measures.area,
            volume: measures.volume,
            mass_kg: measures.mass_kg,
        }
    }
}

#[derive(Serialize)]
struct Extent {
    min: [f64; 3],
    max: [f64; 3],
}

impl PartSummary {
    pub fn of(part: &Arc<Part>, units: Units) -> Self {
        let ((Measures { area, cap_area, volume, bounds }, layers), fit) =
            rayon::join(|| Measures::with_layers(part, units), || FitError::of_input(&Prober::new(part.clone())));
        let tapes: Vec<TapeStatistics> =
            part.layers().into_iter().flat_map(|body| TapeStatistics::of(body, units)).collect();
        let tables = |body| [Some(Table::of_layers(body, &layers, units)), Table::of_tape(body, &tapes, units)];
        Self {
            tables: part.layers().into_iter().flat_map(|body| tables(body)).flatten().collect(),
            name: part.name.clone(),
            kind: part.details.kind_name(),
            area,
            cap_area,
            volume,
            sections: part.sections.as_ref().map(|stack| stack.given.len()).filter(|&count| count > 0),
            axis: part
                .sections
                .as_ref()
                .filter(|_| matches!(part.placement.radial, Radial::About(_)))
                .map(|_| part.placement.radial.axis().letter()),
            blade_count: part.placement.row.as_ref().map(|row| row.count),
            bounds: Extent { min: bounds.min.into(), max: bounds.max.into() },
            fit,
            size: part.size(),
            fitting: part.details.blade_fit().map(FittingReport::of),
            seams: Seam::all(part),
            throat: Throat::of(part),
            triangles: part.mesh().map(|facets| facets.triangles.len()),
            deviation: part.deviation,
            mass_kg: part.layers().and_then(|_| LayerMeasures::total_mass_kg(&layers)),
            layers: part
                .layers()
                .into_iter()
                .flat_map(|body| &body.layers)
                .enumerate()
                .map(|(k, layer)| LayerReport::of(layer, &layers[k], tapes.get(k)))
                .collect(),
        }
    }

    /// For each layer that has a choice. A long lay-up has them in the JSON alone.
    fn patterns(&self) -> String {
        let line = |(layer, number): (&LayerReport, usize)| {
            let others = layer.tape.as_ref()?.patterns.get(1..).filter(|others| !others.is_empty())?;
            let others: Vec<String> = others
                .iter()
                .take(6)
                .map(|own| format!("{} ({}, {:+.1}°)", own.number, own.circuits, own.shift_deg))
                .collect();
            Some(format!("  {number:>3}  {}\n", others.join(", ")))
        };
        let lines: Vec<String> = self.layers.iter().zip(1..).filter_map(line).collect();
        if (1..=8).contains(&lines.len()) {
            format!("\n  Other patterns that close, with their circuits and shift\n{}", lines.concat())
        } else {
            String::new()
        }
    }

    /// Its figures, each with a label of one word.
    pub(crate) fn facts(&self, units: Units) -> Vec<(&'static str, String)> {
        let caps =
            self.cap_area.map(|area| format!(", and {} {units}² of caps", significant(area, 6))).unwrap_or_default();
        let fit = self.fit.map(|fit| {
            format!(
                "{} within {} {units} (rms {})",
                counted(fit.points, "point"),
                significant(fit.max, 2),
                significant(fit.rms, 2)
            )
        });
        let rows = [
            ("sections", self.sections.map(|count| count.to_string())),
            ("triangles", self.triangles.map(|count| count.to_string())),
            ("axis", self.axis.map(str::to_owned)),
            ("row", self.blade_count.map(|count| counted(count, "blade"))),
            ("area", Some(format!("{} {units}²{caps}", significant(self.area, 6)))),
            ("volume", self.volume.map(|volume| format!("{} {units}³", significant(volume, 6)))),
            (
                "bounds",
                Some(format!(
                    "{} to {} {units}",
                    coordinates(self.bounds.min.into()),
                    coordinates(self.bounds.max.into())
                )),
            ),
            (
                "throat",
                self.throat.map(|own| {
                    format!(
                        "{} {units}², A/R {} {units}",
                        significant(own.throat_area, 5),
                        significant(own.a_over_r, 4)
                    )
                }),
            ),
            ("tongue", self.throat.map(|own| format!("the law holds from {}°", own.tongue_angle))),
            ("fit", fit),
            (
                if self.kind == "duct" { "duct" } else { "mandrel" },
                self.deviation.map(|deviation| format!("within {} {units} of its shape", significant(deviation, 2))),
            ),
            ("mass", self.mass_kg.map(|mass| format!("{} kg", significant(mass, 5)))),
        ];
        let seam = |seam: &Seam| {
            let [gap, angle] = seam.figures(self.size);
            (
                if seam.is_corner { "corner" } else { "seam" },
                Some(format!("{}: gap {gap} {units}, turns by {angle}°", seam.name)),
            )
        };
        rows.into_iter()
            .chain(self.fitting.iter().flat_map(|own| own.rows(units)))
            .chain(self.seams.iter().map(seam))
            .filter_map(|(label, value)| Some((label, value?)))
            .collect()
    }

    /// For a terminal.
    pub fn text(&self, units: Units) -> String {
        let rows: String = self.facts(units).iter().map(|(label, value)| format!("  {label:<10}{value}\n")).collect();
        format!(
            "{}\n{rows}{}",
            one_line(&self.name),
            self.tables.iter().map(aligned).collect::<String>()
                + &self.patterns()
                + &self.fitting.as_ref().map_or_else(String::new, |own| own.outlier_list(units))
        )
    }
}

fn aligned(table: &Table) -> String {
    let rows = || std::iter::once(&table.header).chain(&table.rows).chain([&table.total]);
    let widths: Vec<usize> =
        (0..table.header.len()).map(|k| rows().map(|row| row[k].chars().count()).max().unwrap_or(0)).collect();
    let line = |row: &Vec<String>| {
        let cell = |(k, text): (usize, &String)| {
            if table.is_text[k] { format!("  {text:<0$}", widths[k]) } else { format!("  {text:>0$}", widths[k]) }
        };
        format!("\n{}", row.iter().enumerate().map(cell).collect::<String>().trim_end())
    };
    rows().map(line).collect::<String>() + "\n"
}
