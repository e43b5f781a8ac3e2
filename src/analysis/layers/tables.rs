//! The two tables of a body's layers, from the inside out: their measures, and the statistics of their tape.

use super::measures::LayerMeasures;
use super::tape::TapeStatistics;
use crate::analysis::table::{Column, Table};
use crate::model::{LayeredBody, Units};
use crate::text::{decimals_for, one_line};

impl Column {
    fn numbering(body: &LayeredBody) -> Self {
        Self::new("No.", body.numbers().map(Some))
    }

    fn angles(body: &LayeredBody) -> Self {
        Self::new("Angle", body.layers.iter().map(|layer| layer.fibres))
    }
}

impl Table {
    /// Each layer's name, material, angle, thickness, volume and mass. The plies of a laminated blade also have their
    /// area.
    pub fn of_layers(body: &LayeredBody, measures: &[LayerMeasures], units: Units) -> Self {
        let names = body.layers.iter().map(|layer| Some(one_line(&layer.name)));
        let values = |value: fn(&LayerMeasures) -> Option<f64>| measures.iter().map(value);
        Self::of_columns(vec![
            Column::numbering(body),
            Column { is_text: true, total: "all".into(), ..Column::new("Layer", names) },
            Column {
                is_text: true,
                ..Column::new("Material", body.layers.iter().map(|layer| layer.material.as_ref()))
            },
            Column::angles(body),
            Column::numbers(&format!("Mean thickness ({units})"), 3, false, values(|layer| Some(layer.thickness()))),
            Column::numbers(&format!("Max thickness ({units})"), 3, false, values(|layer| Some(layer.max_thickness))),
            Column::numbers(
                &format!("Area ({units}²)"),
                3,
                false,
                measures.iter().map(|layer| body.laminate.as_ref().map(|_| layer.area)),
            ),
            Column::numbers(&format!("Volume ({units}³)"), 4, true, values(|layer| Some(layer.volume))),
            Column::numbers("Mass (kg)", 3, true, values(|layer| layer.mass_kg)),
        ])
    }

    /// Each layer's circuits or courses, length of tape, slippage and gaps. It is `None` if the layers are not made of
    /// tape.
    pub fn of_tape(body: &LayeredBody, statistics: &[TapeStatistics], units: Units) -> Option<Self> {
        let width = body.tapes().next()?.1.width;
        let counts =
            |title: &str, value: fn(&TapeStatistics) -> Option<usize>| Column::new(title, statistics.iter().map(value));
        let fixed = |title: &str, decimals: usize, value: fn(&TapeStatistics) -> Option<f64>| {
            Column::new(title, statistics.iter().map(|layer| Some(format!("{:.decimals$}", value(layer)?))))
        };
        let gap_decimals = decimals_for([width].into_iter(), 3);
        Some(Self::of_columns(vec![
            Column::numbering(body),
            Column { total: "all".into(), ..Column::angles(body) },
            counts("Circuits", |layer| layer.circuits),
            counts("Courses", |layer| layer.courses),
            counts("Pattern", |layer| layer.pattern),
            Column::numbers(
                "Tape (m)",
                3,
                true,
                statistics.iter().map(|layer| Some(layer.tape_length * units.in_metres())),
            ),
            Column::numbers("Time (min)", 2, true, statistics.iter().map(|layer| layer.minutes)),
            fixed("Slippage", 3, |layer| layer.slippage_max),
            fixed("Bridged (%)", 1, |layer| layer.bridged_fraction.map(|fraction| 100.0 * fraction)),
            fixed(&format!("Gap ({units})"), gap_decimals, |layer| Some(layer.gap_max)),
            fixed(&format!("Overlap ({units})"), gap_decimals, |layer| {
                Some(layer.overlap_max).filter(|_| layer.courses.is_some())
            }),
            Column::numbers(
                &format!("Steering radius ({units})"),
                3,
                false,
                statistics.iter().map(|layer| layer.steering_radius_min),
            ),
        ]))
    }
}
