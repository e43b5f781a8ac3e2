//! Units of length.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// A unit of length. It parses from its symbol or its name, and prints as its symbol.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Units {
    /// mm, which is assumed where nothing states a unit.
    #[default]
    Millimetre,
    /// cm.
    Centimetre,
    /// m.
    Metre,
    /// in, exactly 25.4 mm.
    Inch,
    /// ft, exactly 304.8 mm.
    Foot,
}

impl Units {
    /// Every unit.
    pub const ALL: [Self; 5] = [Self::Millimetre, Self::Centimetre, Self::Metre, Self::Inch, Self::Foot];

    /// The abbreviation, such as "mm".
    pub fn symbol(self) -> &'static str {
        ["mm", "cm", "m", "in", "ft"][self as usize]
    }

    /// The length of one unit, in metres.
    pub fn in_metres(self) -> f64 {
        [1e-3, 1e-2, 1.0, 0.0254, 0.3048][self as usize]
    }
}

impl FromStr for Units {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        // Taking off the plural leaves "inche" of "inches".
        match text.trim().to_lowercase().trim_end_matches(['s', '.']) {
            "mm" | "мм" | "millimetre" | "millimeter" => Ok(Self::Millimetre),
            "cm" | "см" | "centimetre" | "centimeter" => Ok(Self::Centimetre),
            "m" | "м" | "metre" | "meter" => Ok(Self::Metre),
            "in" | "inch" | "inche" => Ok(Self::Inch),
            "ft" | "foot" | "feet" => Ok(Self::Foot),
            _ => Err(format!("\"{text}\" is not one of the units mm, cm, m, in and ft")),
        }
    }
}

impl fmt::Display for Units {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.symbol())
    }
}

crate::text::as_text!(Units);
