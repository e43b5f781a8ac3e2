//! The winding machine, as a scene describes it. Lengths are in the scene's units, and speeds are per minute.

use serde::{Deserialize, Serialize};

use crate::model::units::Units;
use crate::text::is_default;

/// The tape speed of a machine that states none, in metres a minute.
const DEFAULT_TAPE_SPEED: f64 = 20.0;

/// A filament winding machine. The mandrel turns, while a carriage moves the feed eye along it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Machine {
    /// The dialect of G-code to write.
    #[serde(skip_serializing_if = "is_default")]
    pub controller: Controller,
    /// The number of axes: 2, 3 or 4. By default it is 3, or 4 if both `cross_feed` and `eye` are described.
    #[serde(skip_serializing_if = "is_default")]
    pub axes: Option<u8>,
    /// The speed of the tape through the feed eye. The default is 20 m a minute.
    #[serde(skip_serializing_if = "is_default")]
    pub tape_speed: Option<f64>,
    /// The distance that the feed eye keeps from the part and its shaft.
    #[serde(skip_serializing_if = "is_default")]
    pub clearance: Option<f64>,
    /// The distance of the feed eye from the axis, on a machine with no cross-feed. By default the eye is as near as
    /// the clearance allows.
    #[serde(skip_serializing_if = "is_default")]
    pub eye_radius: Option<f64>,
    /// The radius of the shaft beyond the mandrel's ends. The default is the radius of the wider end.
    #[serde(skip_serializing_if = "is_default")]
    pub shaft_radius: Option<f64>,
    /// The axis that turns the mandrel.
    #[serde(skip_serializing_if = "is_default")]
    pub mandrel: Option<Drive>,
    /// The axis that moves the feed eye along the mandrel.
    #[serde(skip_serializing_if = "is_default")]
    pub carriage: Option<Drive>,
    /// The axis that moves the feed eye toward and away from the mandrel.
    #[serde(skip_serializing_if = "is_default")]
    pub cross_feed: Option<Drive>,
    /// The axis that turns the feed eye.
    #[serde(skip_serializing_if = "is_default")]
    pub eye: Option<Drive>,
}

/// A machine controller, which decides the dialect of G-code.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub enum Controller {
    /// LinuxCNC
    #[default]
    #[serde(rename = "LinuxCNC", alias = "LinuxCnc")]
    #[value(name = "linuxcnc")]
    LinuxCnc,
    /// GRBL
    #[serde(rename = "GRBL", alias = "Grbl")]
    Grbl,
    /// Marlin
    Marlin,
}

/// The settings of one machine axis. A rotary axis counts in degrees.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Drive {
    /// The letter of the axis in the program.
    #[serde(skip_serializing_if = "is_default")]
    pub name: Option<String>,
    /// The lowest and the highest position that the program may command.
    #[serde(skip_serializing_if = "is_default")]
    pub travel: Option<(f64, f64)>,
    /// The highest speed of the axis.
    #[serde(skip_serializing_if = "is_default")]
    pub speed: Option<f64>,
    /// The position that the axis reads where the part's own coordinate is 0.
    #[serde(skip_serializing_if = "is_default")]
    pub offset: f64,
    /// Whether the axis counts against the part's own direction.
    #[serde(skip_serializing_if = "is_default")]
    pub reversed: bool,
}

/// What a machine axis moves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Motion {
    /// The feed eye, along the mandrel.
    Carriage,
    /// The feed eye, toward and away from the mandrel.
    CrossFeed,
    /// The mandrel, about its axis.
    Mandrel,
    /// The feed eye, about its own axis.
    Eye,
}

impl Motion {
    /// Every motion. Casting one to `usize` gives its index here.
    pub const ALL: [Self; 4] = [Self::Carriage, Self::CrossFeed, Self::Mandrel, Self::Eye];

    /// The name of the field of [`Machine`] that describes this axis.
    pub fn scene_field(self) -> &'static str {
        ["carriage", "cross_feed", "mandrel", "eye"][self as usize]
    }

    /// Whether the axis is rotary.
    pub fn is_rotary(self) -> bool {
        matches!(self, Self::Mandrel | Self::Eye)
    }
}

impl Machine {
    /// The settings of an axis, if the scene gives any.
    #[doc(hidden)]
    pub fn drive(&self, motion: Motion) -> Option<&Drive> {
        [&self.carriage, &self.cross_feed, &self.mandrel, &self.eye][motion as usize].as_ref()
    }

    /// Whether the machine has this axis. The third axis is the cross-feed, unless only the eye is described.
    #[doc(hidden)]
    pub fn has(&self, motion: Motion) -> bool {
        let third = if self.eye.is_some() && self.cross_feed.is_none() { Motion::Eye } else { Motion::CrossFeed };
        match self.axes.unwrap_or(3 + u8::from(self.eye.is_some() && self.cross_feed.is_some())) {
            _ if matches!(motion, Motion::Mandrel | Motion::Carriage) => true,
            ..=2 => false,
            3 => motion == third,
            4.. => true,
        }
    }

    /// The tape speed in `units` a minute, which is the default if the machine states none.
    pub fn tape_speed(&self, units: Units) -> f64 {
        self.tape_speed.unwrap_or(DEFAULT_TAPE_SPEED / units.in_metres())
    }
}
