//! The winding machine, as a scene describes it. Lengths are in the scene's units, and speeds are per minute.

use serde::{Deserialize, Serialize};

use crate::model::units::Units;
use crate::text::is_default;

/// In metres a minute.
const TAPE_SPEED: f64 = 20.0;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Machine {
    #[serde(skip_serializing_if = "is_default")]
    pub controller: Controller,
    /// 2, 3 or 4. Without it, 3 and any that is described.
    #[serde(skip_serializing_if = "is_default")]
    pub axes: Option<u8>,
    /// Through the eye.
    #[serde(skip_serializing_if = "is_default")]
    pub tape_speed: Option<f64>,
    /// From the eye to the part and its shaft.
    #[serde(skip_serializing_if = "is_default")]
    pub clearance: Option<f64>,
    /// The distance of an eye with no cross-feed from the axis. Without it, as near as the clearance allows.
    #[serde(skip_serializing_if = "is_default")]
    pub eye_radius: Option<f64>,
    /// Beyond the mandrel's ends. Without it, that of the wider end.
    #[serde(skip_serializing_if = "is_default")]
    pub shaft_radius: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub mandrel: Option<Drive>,
    #[serde(skip_serializing_if = "is_default")]
    pub carriage: Option<Drive>,
    #[serde(skip_serializing_if = "is_default")]
    pub cross_feed: Option<Drive>,
    #[serde(skip_serializing_if = "is_default")]
    pub eye: Option<Drive>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Controller {
    #[default]
    #[serde(rename = "LinuxCNC", alias = "LinuxCnc")]
    #[value(name = "linuxcnc")]
    LinuxCnc,
    #[serde(rename = "GRBL", alias = "Grbl")]
    Grbl,
    Marlin,
}

/// One axis. One that turns counts in degrees.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Drive {
    /// Its letter in the program.
    #[serde(skip_serializing_if = "is_default")]
    pub name: Option<String>,
    /// The least and the greatest value that the program may hold.
    #[serde(skip_serializing_if = "is_default")]
    pub travel: Option<(f64, f64)>,
    #[serde(skip_serializing_if = "is_default")]
    pub speed: Option<f64>,
    /// What it reads where the part's own coordinate is 0.
    #[serde(skip_serializing_if = "is_default")]
    pub offset: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub reversed: bool,
}

/// What an axis moves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    Carriage,
    CrossFeed,
    Mandrel,
    Eye,
}

impl Motion {
    pub const ALL: [Self; 4] = [Self::Carriage, Self::CrossFeed, Self::Mandrel, Self::Eye];

    /// As a scene names it.
    pub fn field(self) -> &'static str {
        ["carriage", "cross_feed", "mandrel", "eye"][self as usize]
    }

    pub fn turns(self) -> bool {
        matches!(self, Self::Mandrel | Self::Eye)
    }
}

impl Machine {
    pub fn drive(&self, motion: Motion) -> Option<&Drive> {
        [&self.carriage, &self.cross_feed, &self.mandrel, &self.eye][motion as usize].as_ref()
    }

    /// The third axis is the cross-feed, unless only the eye is described.
    pub fn has(&self, motion: Motion) -> bool {
        let third = if self.eye.is_some() && self.cross_feed.is_none() { Motion::Eye } else { Motion::CrossFeed };
        match self.axes.unwrap_or(3 + u8::from(self.eye.is_some() && self.cross_feed.is_some())) {
            _ if matches!(motion, Motion::Mandrel | Motion::Carriage) => true,
            ..=2 => false,
            3 => motion == third,
            4.. => true,
        }
    }

    pub fn tape_speed(&self, units: Units) -> f64 {
        self.tape_speed.unwrap_or(TAPE_SPEED / units.in_metres())
    }
}
