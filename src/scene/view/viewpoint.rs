//! Where a view looks from, and what it looks at.

use std::fmt;
use std::str::FromStr;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use crate::geometry::Point;
use crate::model::Axis;
use crate::text::{as_text, numbers, significant};

/// The direction from which a model is seen. The sides are described with z as the up axis.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub enum Viewpoint {
    /// All three axes are drawn at one scale, from the side that shows the most.
    #[default]
    Isometric,
    /// The depth axis is drawn at half the scale of the other two.
    Dimetric,
    /// Each axis is drawn at a different scale.
    Trimetric,
    /// From −y.
    Front,
    /// From +y.
    Back,
    /// From −x.
    Left,
    /// From +x.
    Right,
    /// From +z.
    Top,
    /// From −z.
    Bottom,
    /// Any direction, written `AZIMUTH,ELEVATION` or `AZIMUTH,ELEVATION,AXIS`.
    Angles {
        /// The angle about the up axis in degrees, from +x toward +y if that axis is z.
        azimuth: f64,
        /// The angle above the horizon in degrees, from −90 to 90.
        elevation: f64,
        /// The up axis, if it is not the view's.
        about: Option<Axis>,
    },
}

impl Viewpoint {
    /// The viewpoints that have a name, each with the word that flags and scenes use.
    pub const NAMED: [(Self, &str); 9] = [
        (Self::Isometric, "iso"),
        (Self::Dimetric, "dimetric"),
        (Self::Trimetric, "trimetric"),
        (Self::Front, "front"),
        (Self::Back, "back"),
        (Self::Left, "left"),
        (Self::Right, "right"),
        (Self::Top, "top"),
        (Self::Bottom, "bottom"),
    ];

    /// The viewpoint in words or degrees, for the caption of a figure.
    pub fn caption(self) -> String {
        match self {
            Self::Isometric => "isometric".into(),
            Self::Angles { azimuth, elevation, .. } => format!("{azimuth:.0}°, {elevation:.0}°").replace('-', "−"),
            _ => self.to_string(),
        }
    }
}

impl FromStr for Viewpoint {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let word = text.trim().to_lowercase().replace("isometric", "iso");
        if let Some((named, _)) = Self::NAMED.iter().find(|(_, name)| *name == word) {
            return Ok(*named);
        }
        let with_axis = word
            .rsplit_once(',')
            .and_then(|(angles, axis)| Some((angles, Some(Axis::from_str(axis.trim(), true).ok()?))));
        let (angles, about) = with_axis.unwrap_or((&word, None));
        match numbers(angles).unwrap_or_default()[..] {
            [azimuth, elevation] if elevation.abs() <= 90.0 => Ok(Self::Angles { azimuth, elevation, about }),
            _ => Err(format!(
                "\"{text}\" is not one of {}, or AZIMUTH,ELEVATION with the elevation within ±90",
                Self::NAMED.map(|(_, name)| name).join(", ")
            )),
        }
    }
}

impl fmt::Display for Viewpoint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Angles { azimuth, elevation, about } => {
                write!(f, "{},{}", significant(azimuth, 10), significant(elevation, 10))?;
                about.map_or(Ok(()), |axis| write!(f, ",{}", axis.letter()))
            }
            _ => f.write_str(Self::NAMED.iter().find(|(named, _)| named == self).map_or("", |(_, name)| name)),
        }
    }
}

/// The point at the middle of the view and the length that fills its height, written `X,Y,Z,HEIGHT`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Focus {
    /// The point of the model at the centre of the picture.
    pub centre: Point,
    /// The length in the model that fills the picture's height.
    pub height: f64,
}

impl FromStr for Focus {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match numbers(text).unwrap_or_default()[..] {
            [x, y, z, height] if height > 0.0 => Ok(Self { centre: Point::new(x, y, z), height }),
            _ => Err(format!("\"{text}\" is not X,Y,Z,HEIGHT with a positive height")),
        }
    }
}

impl fmt::Display for Focus {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(
            &[self.centre.x, self.centre.y, self.centre.z, self.height].map(|value| significant(value, 10)).join(","),
        )
    }
}

as_text!(Viewpoint);
as_text!(Focus);
