//! The tables of a body's layers, from the inside out.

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
    pub fn of_layers(body: &LayeredBody, measures: &[LayerMeasures], units: Units) -> Self {
        let names = body.layers.iter().map(|layer| Some(one_line(&layer.name)));
        let of = |value: fn(&LayerMeasures) -> Option<f64>| measures.iter().map(value);
        Self::of_columns(vec![
            Column::numbering(body),
            Column { is_text: true, total: "all".into(), ..Column::new("Layer", names) },
            Column {
                is_text: true,
                ..Column::new("Material", body.layers.iter().map(|layer| layer.material.as_ref()))
            },
            Column::angles(body),
            Column::numbers(&format!("Mean thickness ({units})"), 3, false, of(|own| Some(own.thickness()))),
            Column::numbers(&format!("Greatest ({units})"), 3, false, of(|own| Some(own.thickest))),
            Column::numbers(
                &format!("Area ({units}²)"),
                3,
                false,
                measures.iter().map(|own| body.laminate.as_ref().map(|_| own.area)),
            ),
            Column::numbers(&format!("Volume ({units}³)"), 4, true, of(|own| Some(own.volume))),
            Column::numbers("Mass (kg)", 3, true, of(|own| own.mass_kg)),
        ])
    }

    /// `None` if the layers are not made of tape.
    pub fn of_tape(body: &LayeredBody, figures: &[TapeStatistics], units: Units) -> Option<Self> {
        let width = body.tapes().next()?.1.width;
        let counts =
            |title: &str, value: fn(&TapeStatistics) -> Option<usize>| Column::new(title, figures.iter().map(value));
        let fixed = |title: &str, decimals: usize, value: fn(&TapeStatistics) -> Option<f64>| {
            Column::new(title, figures.iter().map(|own| Some(format!("{:.decimals$}", value(own)?))))
        };
        let fine = decimals_for([width].into_iter(), 3);
        Some(Self::of_columns(vec![
            Column::numbering(body),
            Column { total: "all".into(), ..Column::angles(body) },
            counts("Circuits", |own| own.circuits),
            counts("Courses", |own| own.courses),
            counts("Pattern", |own| own.pattern),
            Column::numbers("Tape (m)", 3, true, figures.iter().map(|own| Some(own.tape_length * units.in_metres()))),
            Column::numbers("Time (min)", 2, true, figures.iter().map(|own| own.minutes)),
            fixed("Slippage", 3, |own| own.slippage_max),
            fixed("Bridged (%)", 1, |own| own.bridged_fraction.map(|fraction| 100.0 * fraction)),
            fixed(&format!("Gap ({units})"), fine, |own| Some(own.gap_max)),
            fixed(&format!("Overlap ({units})"), fine, |own| Some(own.overlap_max).filter(|_| own.courses.is_some())),
            Column::numbers(
                &format!("Steering radius ({units})"),
                3,
                false,
                figures.iter().map(|own| own.steering_radius_min),
            ),
        ]))
    }
}
