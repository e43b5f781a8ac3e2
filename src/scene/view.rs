//! Everything that decides a picture, but for its size. The window edits it, flags overrule it, and a scene stores it.

use std::fmt;
use std::str::FromStr;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use super::layer_view::MandrelLook;
use crate::analysis::Cut;
use crate::geometry::Point;
use crate::model::{Axis, LayerSet};
use crate::text::{as_text, is_default, numbers, significant};

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct View {
    /// Of one of a scene's `views`.
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(skip_serializing_if = "is_default")]
    pub from: Viewpoint,
    /// The axis that named viewpoints draw upright. Without it: z, but a blade's span in axonometric views.
    #[serde(skip_serializing_if = "is_default")]
    pub up: Option<Axis>,
    /// Without it the view is fitted to the model.
    #[serde(skip_serializing_if = "is_default")]
    pub focus: Option<Focus>,
    #[serde(skip_serializing_if = "is_default")]
    pub overlay: Overlay,
    #[serde(skip_serializing_if = "is_default")]
    pub range: Option<Range>,
    #[serde(skip_serializing_if = "is_default")]
    pub colours: Option<ColourMap>,
    #[serde(skip_serializing_if = "is_default")]
    pub points: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub given_sections: bool,
    /// How many computed sections to draw.
    #[serde(skip_serializing_if = "is_default")]
    pub sections: u8,
    #[serde(skip_serializing_if = "is_default")]
    pub hairs: bool,
    /// Draws a scan's deviations as hairs.
    #[serde(skip_serializing_if = "is_default")]
    pub scan_hairs: bool,
    /// How many times too long those are drawn. Without it, as suits the part.
    #[serde(skip_serializing_if = "is_default")]
    pub magnify: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub mesh: bool,
    /// A line drawing dashes what is hidden.
    #[serde(skip_serializing_if = "is_default")]
    pub hidden_lines: bool,
    /// All the blades of each row, with hub and shroud.
    #[serde(skip_serializing_if = "is_default")]
    pub row: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub no_shroud: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub cut: Option<Cutaway>,
    /// Draws the cut as a line, and takes nothing away.
    #[serde(skip_serializing_if = "is_default")]
    pub whole: bool,
    /// The parts that are not drawn, counted from 1.
    #[serde(skip_serializing_if = "is_default")]
    pub hide: Vec<usize>,
    /// The layers that are drawn. Without it, all.
    #[serde(skip_serializing_if = "is_default")]
    pub layers: Option<LayerSet>,
    /// How many layers are taken off from the outside.
    #[serde(skip_serializing_if = "is_default")]
    pub peel: usize,
    /// The layers that are marked.
    #[serde(skip_serializing_if = "is_default")]
    pub select: LayerSet,
    /// Each layer is cut back further than the one under it.
    #[serde(skip_serializing_if = "is_default")]
    pub steps: bool,
    /// How far the halves of the layers are drawn apart. At 1, the outermost move by the body's width.
    #[serde(skip_serializing_if = "is_default")]
    pub explode: f64,
    /// How many times too thick the layers are drawn.
    #[serde(skip_serializing_if = "is_default")]
    pub exaggerate: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub mandrel: MandrelLook,
    /// Leaves out the lines that show the fibres' direction.
    #[serde(skip_serializing_if = "is_default")]
    pub no_fibres: bool,
    /// Draws the bands of tape on the layers that can be seen.
    #[serde(skip_serializing_if = "is_default")]
    pub tape: bool,
    /// Stops the winding after so many layers, and draws the feed eye. At 1.5, half of the second is wound.
    #[serde(skip_serializing_if = "is_default")]
    pub wound: Option<f64>,
    /// Draws the surface at this w in place of the layers.
    #[serde(skip_serializing_if = "is_default")]
    pub surface: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub background: Background,
    #[serde(skip_serializing_if = "is_default")]
    pub title: String,
    /// No legend, triad or text.
    #[serde(skip_serializing_if = "is_default")]
    pub bare: bool,
}

impl View {
    /// Its title, or else its name, or else where it looks from.
    pub fn caption(&self) -> String {
        [&self.title, &self.name]
            .into_iter()
            .find(|own| !own.trim().is_empty())
            .cloned()
            .unwrap_or_else(|| self.from.caption())
    }

    /// The same from the front, the right, the top, and in axonometry.
    pub fn usual_four(&self) -> [Self; 4] {
        [Viewpoint::Front, Viewpoint::Right, Viewpoint::Top, Viewpoint::Isometric].map(|from| Self {
            from,
            focus: None,
            title: String::new(),
            ..self.clone()
        })
    }

    /// `index` counts from 0.
    pub fn shows(&self, index: usize) -> bool {
        !self.hide.contains(&(index + 1))
    }

    /// The cut, if it takes material away.
    pub fn removing_cut(&self) -> Option<Cutaway> {
        self.cut.filter(|_| !self.whole)
    }

    /// The cut, if it is by one plane or cylinder.
    pub fn level_cut(&self) -> Option<Cut> {
        self.cut.and_then(Cutaway::at)
    }
}

/// What a picture leaves out. A quarter or a half is the one about the part's axis that faces the eye.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Cutaway {
    Quarter,
    Half,
    At(Cut),
}

impl Cutaway {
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

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
pub enum Overlay {
    #[default]
    None,
    Normals,
    Gaussian,
    Mean,
    K1,
    K2,
    Radius,
    Zebra,
    Thickness,
    Material,
    Angle,
    Slippage,
    Bridging,
    Gaps,
    Steering,
    Plies,
    Deviation,
    Fairness,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
pub enum ColourMap {
    BlueRed,
    Viridis,
    Cividis,
    Inferno,
    Turbo,
    Grey,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
pub enum Background {
    #[default]
    White,
    Transparent,
    Dark,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Viewpoint {
    #[default]
    Isometric,
    Dimetric,
    Trimetric,
    Front,
    Back,
    Left,
    Right,
    Top,
    Bottom,
    /// In degrees, about the given axis or else the view's.
    Angles {
        azimuth: f64,
        elevation: f64,
        about: Option<Axis>,
    },
}

impl Viewpoint {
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

/// The values at the two ends of the legend, written `MIN,MAX`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Range {
    pub min: f64,
    pub max: f64,
}

impl FromStr for Range {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match numbers(text).unwrap_or_default()[..] {
            [min, max] if min < max => Ok(Self { min, max }),
            _ => Err(format!("\"{text}\" is not MIN,MAX with MIN below MAX")),
        }
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{},{}", self.min, self.max)
    }
}

/// The point at the middle of the view and the length that fills its height, written `X,Y,Z,HEIGHT`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Focus {
    pub centre: Point,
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
as_text!(Cutaway);
as_text!(Range);
as_text!(Focus);
