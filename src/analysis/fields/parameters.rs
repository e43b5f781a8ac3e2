//! The settings that a field takes from the user, such as a direction, and their values.

use std::fmt;

use crate::geometry::Vector;
use crate::model::{Axis, Part};
use crate::text::{numbers, significant};

/// A setting of a field. It becomes a flag of `render` and `export`, a key in a scene's view, and a control.
#[derive(Debug)]
#[non_exhaustive]
pub struct Parameter {
    /// The name of the flag and of the scene's key, in lower case. No two parameters may share it.
    pub id: &'static str,
    /// The label of the control in the window.
    pub label: &'static str,
    /// What the setting does and what its default is, in one line for `--help` and the tooltip.
    pub help: &'static str,
    /// The type of its value, with the default.
    pub kind: ParameterKind,
}

/// The type of a parameter's value, with the default that holds when the user gives none.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum ParameterKind {
    /// A direction in the part's coordinates, written `X,Y,Z`. In a row it turns with each blade.
    Direction(fn(&Part) -> Vector),
    /// A finite number.
    Number(fn(&Part) -> f64),
}

/// The value of a parameter.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum ParameterValue {
    /// A direction as the user gave it, of any length but zero.
    Direction(Vector),
    /// A finite number.
    Number(f64),
}

impl Parameter {
    /// The value that holds for a part when the user gives none.
    pub fn default_for(&self, part: &Part) -> ParameterValue {
        match self.kind {
            ParameterKind::Direction(default) => ParameterValue::Direction(default(part)),
            ParameterKind::Number(default) => ParameterValue::Number(default(part)),
        }
    }

    /// How `--help` shows the form of the value.
    pub fn value_name(&self) -> &'static str {
        match self.kind {
            ParameterKind::Direction(_) => "X,Y,Z",
            ParameterKind::Number(_) => "NUMBER",
        }
    }

    /// Reads a value as flags and scenes write it. The error says what is wrong with the text.
    pub fn parse(&self, text: &str) -> Result<ParameterValue, String> {
        match (self.kind, &numbers(text).unwrap_or_default()[..]) {
            (ParameterKind::Direction(_), [0.0, 0.0, 0.0]) => {
                Err(format!("\"{text}\" has no direction, because X, Y and Z are all zero; 0,0,1 is along z"))
            }
            (ParameterKind::Direction(_), &[x, y, z]) => Ok(ParameterValue::Direction(Vector::new(x, y, z))),
            (ParameterKind::Direction(_), _) => Err(format!("\"{text}\" is not a direction X,Y,Z, such as 0,0,1")),
            (ParameterKind::Number(_), &[number]) => Ok(ParameterValue::Number(number)),
            (ParameterKind::Number(_), _) => Err(format!("\"{text}\" is not a number")),
        }
    }
}

impl ParameterValue {
    /// The value in few characters, for a legend: "+z" for a direction along an axis, and else "(1, 0, 0.5)".
    pub fn caption(self) -> String {
        let text = match self {
            Self::Direction(direction) if direction.iter().filter(|component| **component != 0.0).count() == 1 => {
                let axis = Axis::nearest(direction);
                format!("{}{}", if direction.sum() > 0.0 { "+" } else { "-" }, axis.letter())
            }
            Self::Direction(direction) => {
                format!("({})", <[f64; 3]>::from(direction).map(|component| significant(component, 3)).join(", "))
            }
            Self::Number(number) => significant(number, 4),
        };
        text.replace('-', "−")
    }
}

/// Writes the value as [`Parameter::parse`] reads it, with no loss of precision.
impl fmt::Display for ParameterValue {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Direction(direction) => write!(f, "{},{},{}", direction.x, direction.y, direction.z),
            Self::Number(number) => write!(f, "{number}"),
        }
    }
}

/// The values of one field's parameters for one part, with the defaults filled in.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Arguments(Vec<(&'static str, ParameterValue)>);

impl Arguments {
    pub(super) fn new(values: impl Iterator<Item = (&'static Parameter, ParameterValue)>) -> Self {
        Self(values.map(|(parameter, value)| (parameter.id, value)).collect())
    }

    /// Each parameter's id with its value.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, ParameterValue)> {
        self.0.iter().copied()
    }

    fn get(&self, parameter: &Parameter) -> Option<ParameterValue> {
        self.iter().find(|(id, _)| *id == parameter.id).map(|(_, value)| value)
    }

    /// The value of a direction parameter as a unit vector. `None` if the field declares no such parameter.
    pub fn direction(&self, parameter: &Parameter) -> Option<Vector> {
        let ParameterValue::Direction(direction) = self.get(parameter)? else { return None };
        // Dividing by the largest component first keeps the squares of a very short vector from underflowing.
        Some((direction / direction.amax()).normalize())
    }

    /// The value of a number parameter. `None` if the field declares no such parameter.
    pub fn number(&self, parameter: &Parameter) -> Option<f64> {
        if let ParameterValue::Number(number) = self.get(parameter)? { Some(number) } else { None }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    static AIM: Parameter =
        Parameter { id: "aim", label: "", help: "", kind: ParameterKind::Direction(|_| Vector::z()) };
    static GAIN: Parameter = Parameter { id: "gain", label: "", help: "", kind: ParameterKind::Number(|_| 1.0) };

    #[test]
    fn values_are_read_back_exactly_and_bad_ones_are_refused() {
        for (parameter, text) in [(&AIM, "0.1,-2,0.30000000000000004"), (&GAIN, "-2.5")] {
            assert_eq!(parameter.parse(text).unwrap().to_string(), text);
        }
        assert!(AIM.parse("0,-0,0.0").unwrap_err().contains("all zero"));
        assert!(["", "1,2", "1,2,3,4", "1,nan,0", "inf,0,0", "z"].iter().all(|text| AIM.parse(text).is_err()));
        assert!(GAIN.parse("1,2").is_err());
    }

    #[test]
    fn a_direction_of_any_length_becomes_a_unit_vector() {
        for text in ["3,0,-4", "3e-200,0,-4e-200", "3e20,0,-4e20"] {
            let given = [(&AIM, AIM.parse(text).unwrap()), (&GAIN, ParameterValue::Number(2.0))];
            let arguments = Arguments::new(given.into_iter());
            assert!((arguments.direction(&AIM).unwrap() - Vector::new(0.6, 0.0, -0.8)).norm() < 1e-15);
            assert_eq!((arguments.number(&GAIN), arguments.number(&AIM)), (Some(2.0), None));
        }
    }

    #[test]
    fn a_caption_names_an_axis_where_it_can() {
        let captions = ["0,0,2", "0,-1,0", "1,0,-0.5"].map(|text| AIM.parse(text).unwrap().caption());
        assert_eq!(captions, ["+z", "−y", "(1, 0, −0.5)"]);
    }
}
