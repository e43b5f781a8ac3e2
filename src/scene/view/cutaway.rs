//! The piece of a model that a view cuts away.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::analysis::Cut;
use crate::text::as_text;

/// The piece that a picture leaves out, to show what is inside.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub enum Cutaway {
    /// The quarter about the part's axis that faces the eye.
    Quarter,
    /// The half about the part's axis that faces the eye.
    Half,
    /// Everything on the eye's side of a plane, or outside a cylinder.
    At(Cut),
}

impl Cutaway {
    /// The plane or cylinder, unless this is a quarter or a half.
    pub fn at(self) -> Option<Cut> {
        if let Self::At(cut) = self { Some(cut) } else { None }
    }
}

impl FromStr for Cutaway {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().to_lowercase().as_str() {
            "quarter" => Ok(Self::Quarter),
            "half" => Ok(Self::Half),
            _ => text.parse().map(Self::At).map_err(|error: String| error.replace("such as", "such as quarter, half,")),
        }
    }
}

impl fmt::Display for Cutaway {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Quarter => f.write_str("quarter"),
            Self::Half => f.write_str("half"),
            Self::At(cut) => cut.fmt(f),
        }
    }
}

as_text!(Cutaway);
