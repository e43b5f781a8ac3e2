//! The keys of a windIO file that are read, as types that mirror its YAML. Other keys are ignored.
//!
//! A station is a fraction of the span, from 0 at the root to 1 at the tip. A `Spanned` value remembers its line.

use serde::Deserialize;
use serde_saphyr::Spanned;

use crate::error::{Place, Result};
use crate::geometry::HermiteFunction;

/// The whole file.
#[derive(Deserialize)]
pub struct Document {
    pub components: Components,
    /// The airfoils that the blade refers to by name.
    pub airfoils: Vec<Airfoil>,
}

/// The components of the turbine, of which only the blade is read.
#[derive(Deserialize)]
pub struct Components {
    pub blade: Blade,
}

/// The blade. Which of its two shapes is present tells the version.
#[derive(Deserialize)]
pub struct Blade {
    /// The shape in version 1.
    pub outer_shape_bem: Option<OuterShape>,
    /// The shape in version 2.
    pub outer_shape: Option<OuterShape>,
    /// The reference axis in version 2.
    pub reference_axis: Option<ReferenceAxis>,
}

/// The blade's aerodynamic shape, with the keys of both versions.
#[derive(Deserialize)]
pub struct OuterShape {
    pub chord: Distribution,
    /// The twist, in radians in version 1 and in degrees in version 2.
    pub twist: Distribution,
    /// The thickness as a fraction of the chord.
    pub rthick: Option<Distribution>,
    /// The reference axis in version 1.
    pub reference_axis: Option<ReferenceAxis>,
    /// In version 1, the distance from the leading edge to the reference axis, as a fraction of the chord.
    pub pitch_axis: Option<Distribution>,
    /// In version 1, which airfoil stands where.
    pub airfoil_position: Option<AirfoilPositions>,
    /// In version 2, the distance from the reference axis to the chord line.
    pub section_offset_x: Option<Distribution>,
    /// In version 2, the distance along the chord from the leading edge to the reference axis.
    pub section_offset_y: Option<Distribution>,
    /// In version 2, which airfoil stands where.
    pub airfoils: Option<Vec<AirfoilPosition>>,
}

/// The curve in space along which the sections are stacked.
#[derive(Deserialize)]
pub struct ReferenceAxis {
    pub x: Distribution,
    pub y: Distribution,
    pub z: Distribution,
}

/// A quantity that varies along the span: one value for each station of its own grid.
#[derive(Deserialize)]
pub struct Distribution {
    grid: Vec<f64>,
    values: Spanned<Vec<f64>>,
}

/// The stations of the airfoils in version 1, and the name of the airfoil at each.
#[derive(Deserialize)]
pub struct AirfoilPositions {
    pub grid: Vec<f64>,
    pub labels: Vec<Spanned<String>>,
}

/// The name and the station of one airfoil in version 2.
#[derive(Deserialize)]
pub struct AirfoilPosition {
    pub name: Spanned<String>,
    pub spanwise_position: Option<f64>,
}

/// An airfoil of unit chord.
#[derive(Deserialize)]
pub struct Airfoil {
    pub name: Spanned<String>,
    pub coordinates: Option<Coordinates>,
    /// The thickness as a fraction of the chord, in version 2.
    pub rthick: Option<f64>,
    /// The thickness as a fraction of the chord, in version 1.
    pub relative_thickness: Option<f64>,
}

/// An airfoil's points, from the trailing edge round the leading edge and back.
#[derive(Deserialize)]
pub struct Coordinates {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
}

/// Parses `text`, the content of `file`.
///
/// The parser's limits on nesting and on the expansion of aliases stay in force, so no file can exhaust the memory.
pub fn parse(file: &Place, text: &str) -> Result<Document> {
    let options = serde_saphyr::options! {
        duplicate_keys: serde_saphyr::DuplicateKeyPolicy::LastWins,
        with_snippet: false,
        budget: serde_saphyr::budget! { max_nodes: 5_000_000, max_events: 10_000_000, enforce_alias_anchor_ratio: false },
    };
    serde_saphyr::from_str_with_options(text, options).map_err(|error| {
        let line = error.location().map(|location| location.line() as usize).filter(|&line| line > 0);
        // The error's place shows the line, so the parser's own mention of it is cut off.
        let message = error.to_string();
        let cause = message.split_once(" at line ").map_or(&message[..], |(cause, _)| cause);
        let is_include = line.and_then(|line| text.lines().nth(line - 1)).is_some_and(|text| text.contains("!include"));
        let remedy = if is_include {
            "Write what it includes into this file."
        } else {
            "Correct it there. A windIO turbine is YAML with `components.blade` and `airfoils`."
        };
        Place { line, ..file.clone() }.error(cause, remedy)
    })
}

/// The line of `file` at which `value` is used.
pub fn place_of<T>(value: &Spanned<T>, file: &Place) -> Place {
    file.at_line(value.referenced.line() as usize)
}

/// Whether all the values are finite, and small enough to be lengths or angles. YAML can spell NaN and infinity.
pub fn are_ordinary(values: &[f64]) -> bool {
    values.iter().all(|value| value.abs() < 1e9)
}

impl Distribution {
    /// The line of `file` that holds the values.
    pub fn place(&self, file: &Place) -> Place {
        place_of(&self.values, file)
    }

    /// The largest absolute value.
    pub fn max_magnitude(&self) -> f64 {
        self.values.value.iter().fold(0.0, |max, value| value.abs().max(max))
    }

    /// The function of the station through the values: a monotone piecewise cubic (PCHIP), as windIO advises.
    ///
    /// Fails, naming `key` and `file`, unless the grid increases within 0 to 1 and has a finite value for each station.
    pub fn interpolate(&self, key: &str, file: &Place) -> Result<HermiteFunction> {
        self.interpolate_scaled(key, file, 1.0)
    }

    /// Works like [`interpolate`](Self::interpolate), with every value multiplied by `factor`.
    pub fn interpolate_scaled(&self, key: &str, file: &Place, factor: f64) -> Result<HermiteFunction> {
        let grid = &self.grid;
        let values: Vec<f64> = self.values.value.iter().map(|value| value * factor).collect();
        let cause = if grid.len() != values.len() {
            format!("`{key}` has {} places in its grid and {} values", grid.len(), values.len())
        } else if !are_ordinary(&values) {
            format!("`{key}` has a value that is not an ordinary number")
        } else {
            match HermiteFunction::monotone(grid, &values) {
                Ok(function) if grid[0] > -1e-6 && grid[grid.len() - 1] < 1.0 + 1e-6 => return Ok(function),
                _ => format!("the grid of `{key}` does not rise from 0 to 1"),
            }
        };
        Err(self.place(file).error(cause, "Give two or more rising places from 0 to 1, and a number for each."))
    }
}
