//! What is read of a windIO file.

use serde::Deserialize;
use serde_saphyr::Spanned;

use crate::error::{Place, Result};
use crate::geometry::HermiteFunction;

#[derive(Deserialize)]
pub struct Document {
    pub components: Components,
    pub airfoils: Vec<Airfoil>,
}

#[derive(Deserialize)]
pub struct Components {
    pub blade: Blade,
}

#[derive(Deserialize)]
pub struct Blade {
    /// Version 1.
    pub outer_shape_bem: Option<OuterShape>,
    /// Version 2.
    pub outer_shape: Option<OuterShape>,
    pub reference_axis: Option<ReferenceAxis>,
}

#[derive(Deserialize)]
pub struct OuterShape {
    pub chord: Distribution,
    pub twist: Distribution,
    pub rthick: Option<Distribution>,
    pub reference_axis: Option<ReferenceAxis>,
    pub pitch_axis: Option<Distribution>,
    pub airfoil_position: Option<Labels>,
    pub section_offset_x: Option<Distribution>,
    pub section_offset_y: Option<Distribution>,
    pub airfoils: Option<Vec<Placed>>,
}

#[derive(Deserialize)]
pub struct ReferenceAxis {
    pub x: Distribution,
    pub y: Distribution,
    pub z: Distribution,
}

#[derive(Deserialize)]
pub struct Distribution {
    grid: Vec<f64>,
    values: Spanned<Vec<f64>>,
}

#[derive(Deserialize)]
pub struct Labels {
    pub grid: Vec<f64>,
    pub labels: Vec<Spanned<String>>,
}

#[derive(Deserialize)]
pub struct Placed {
    pub name: Spanned<String>,
    pub spanwise_position: Option<f64>,
}

#[derive(Deserialize)]
pub struct Airfoil {
    pub name: Spanned<String>,
    pub coordinates: Option<Coordinates>,
    pub rthick: Option<f64>,
    pub relative_thickness: Option<f64>,
}

#[derive(Deserialize)]
pub struct Coordinates {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
}

/// The parser's own limits on nesting and on what aliases expand to hold.
pub fn parse(place: &Place, text: &str) -> Result<Document> {
    let options = serde_saphyr::options! {
        duplicate_keys: serde_saphyr::DuplicateKeyPolicy::LastWins,
        with_snippet: false,
        budget: serde_saphyr::budget! { max_nodes: 5_000_000, max_events: 10_000_000, enforce_alias_anchor_ratio: false },
    };
    serde_saphyr::from_str_with_options(text, options).map_err(|error| {
        let (cause, line) = (error.to_string(), error.location().map(|at| at.line() as usize).filter(|&line| line > 0));
        let cause = cause.split_once(" at line ").map_or(&cause[..], |(cause, _)| cause);
        let remedy = if line.and_then(|line| text.lines().nth(line - 1)).is_some_and(|own| own.contains("!include")) {
            "Write what it includes into this file."
        } else {
            "Correct it there. A windIO turbine is YAML with `components.blade` and `airfoils`."
        };
        Place { line, ..place.clone() }.error(cause, remedy)
    })
}

pub fn place_of<T>(value: &Spanned<T>, file: &Place) -> Place {
    file.at_line(value.referenced.line() as usize)
}

/// Whether they can be coordinates.
pub fn are_ordinary(values: &[f64]) -> bool {
    values.iter().all(|value| value.abs() < 1e9)
}

impl Distribution {
    pub fn place(&self, file: &Place) -> Place {
        place_of(&self.values, file)
    }

    pub fn greatest(&self) -> f64 {
        self.values.value.iter().fold(0.0, |most, value| value.abs().max(most))
    }

    /// Its values times `factor`, joined by PCHIP as windIO advises.
    pub fn law(&self, name: &str, file: &Place, factor: f64) -> Result<HermiteFunction> {
        let (grid, values) = (&self.grid, self.values.value.iter().map(|value| value * factor).collect::<Vec<_>>());
        let cause = match () {
            _ if grid.len() != values.len() => {
                format!("`{name}` has {} places in its grid and {} values", grid.len(), values.len())
            }
            _ if !are_ordinary(&values) => format!("`{name}` has a value that is not an ordinary number"),
            _ => match HermiteFunction::monotone(grid, &values) {
                Ok(law) if grid[0] > -1e-6 && grid[grid.len() - 1] < 1.0 + 1e-6 => return Ok(law),
                _ => format!("the grid of `{name}` does not rise from 0 to 1"),
            },
        };
        Err(self.place(file).error(cause, "Give two or more rising places from 0 to 1, and a number for each."))
    }
}
