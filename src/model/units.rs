//! Units of length.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Units {
    #[default]
    Millimetre,
    Centimetre,
    Metre,
    Inch,
    Foot,
}

impl Units {
    pub const ALL: [Self; 5] = [Self::Millimetre, Self::Centimetre, Self::Metre, Self::Inch, Self::Foot];

    pub fn symbol(self) -> &'static str {
        ["mm", "cm", "m", "in", "ft"][self as usize]
    }

    pub fn in_metres(self) -> f64 {
        [1e-3, 1e-2, 1.0, 0.0254, 0.3048][self as usize]
    }
}

impl FromStr for Units {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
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
