//! A body made of layers, and what is known of each layer.

use std::fmt;
use std::sync::Arc;

use super::laminate::Laminate;
use super::machine::Machine;
use super::tape::Tape;
use crate::geometry::spacing::look_up;
use crate::geometry::{Point, Volume};
use crate::text::significant;

/// The most layers that a body may have: more than any real lay-up, and few enough for the GPU's table of them.
pub const MAX_LAYERS: usize = 1000;

/// A stack of layers between spline surfaces, which are called its interfaces.
///
/// Layer `k`, counted from 1 and from the inside, lies between the interfaces `k - 1` and `k`. The parameter u runs
/// round the body and v along it. Where a layer has ended, its two interfaces coincide.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct LayeredBody {
    /// The interfaces, and the solid that is interpolated between them.
    pub volume: Volume,
    /// The layers from the inside out, so that layer `k` is `layers[k - 1]`.
    pub layers: Vec<Layer>,
    /// Whether the body is closed in u. Otherwise it is an open panel.
    pub is_tube: bool,
    /// Whether interface 0 is the surface of a mandrel, which is no part of the material.
    pub has_mandrel: bool,
    /// The axial position of each v.
    pub stations: AxialStations,
    /// The points that each interface was fitted through, where there were any.
    pub input_points: Vec<Vec<Point>>,
    /// The winding machine, if the layers are wound.
    pub machine: Option<Machine>,
    /// The plies, if the layers fill a blade. Then u runs along the chord, and the first and the last interface are the
    /// blade's two sides.
    pub laminate: Option<Laminate>,
}

impl LayeredBody {
    /// Whether the layers fill the solid that the part's faces enclose, rather than being stacked on those faces.
    pub fn fills_faces(&self) -> bool {
        self.laminate.is_some()
    }

    /// The number of each layer, counted from 1.
    pub fn numbers(&self) -> std::ops::RangeInclusive<usize> {
        1..=self.layers.len()
    }

    /// Each layer that is made of tape, with its number.
    pub fn tapes(&self) -> impl DoubleEndedIterator<Item = (usize, &Tape)> {
        self.layers.iter().enumerate().filter_map(|(index, layer)| Some((index + 1, layer.tape.as_deref()?)))
    }

    /// Whether any layer is wound or laid from tape.
    pub fn has_tape(&self) -> bool {
        self.tapes().next().is_some()
    }

    /// The inner and the outer interface of each group of adjacent chosen layers.
    pub fn runs(&self, is_chosen: impl Fn(usize) -> bool) -> Vec<[usize; 2]> {
        let chosen: Vec<usize> = self.numbers().filter(|&number| is_chosen(number)).collect();
        chosen.chunk_by(|a, b| a + 1 == *b).map(|run| [run[0] - 1, run[run.len() - 1]]).collect()
    }
}

/// What a layer is called and what it is made of. Its shape is held by the [`LayeredBody`].
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Layer {
    /// The name from the description, or else [`default_name`](Self::default_name).
    pub name: String,
    /// The name of the material, if one was given.
    pub material: Option<String>,
    /// The density in kg/m³, whatever the model's units.
    pub density: Option<f64>,
    /// The nominal fibre angle. For tape it holds at the cross-section where the angle was stated.
    pub fibres: Option<Fibres>,
    /// The path of the tape, if the layer is wound or laid.
    pub tape: Option<Arc<Tape>>,
}

impl Layer {
    /// The name of a layer that was given none.
    pub fn default_name(number: usize) -> String {
        format!("layer {number}")
    }
}

/// The direction of a layer's fibres.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Fibres {
    /// The angle from the body's axis, above -90 and up to 90. A positive angle is a right-handed helix.
    pub angle_deg: f64,
    /// Whether as many fibres run at the opposite angle, as in a ±45° layer.
    pub is_balanced: bool,
}

impl Fibres {
    /// Brings any angle into the range of [`angle_deg`](Self::angle_deg). Fibres at 0° or 90° are never balanced.
    pub fn new(angle_deg: f64, is_balanced: bool) -> Self {
        let angle_deg = if angle_deg.abs() < 90.0 { angle_deg } else { 90.0 - (90.0 - angle_deg).rem_euclid(180.0) };
        let is_balanced = is_balanced && angle_deg % 90.0 != 0.0;
        Self { angle_deg: if is_balanced { angle_deg.abs() } else { angle_deg }, is_balanced }
    }
}

impl fmt::Display for Fibres {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}°", if self.is_balanced { "±" } else { "" }, significant(self.angle_deg, 4).replace('-', "−"))
    }
}

/// The axial position as a piecewise linear function of v. It is the coordinate along a straight axis, or the arc
/// length along a curved one.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct AxialStations {
    /// Two or more values of v, in increasing order.
    pub vs: Vec<f64>,
    /// The axial position at each of them.
    pub axial: Vec<f64>,
}

impl AxialStations {
    /// The axial position at `v`.
    pub fn at(&self, v: f64) -> f64 {
        look_up(&self.vs, &self.axial, v)
    }

    /// The lowest and the highest axial position.
    pub fn range(&self) -> [f64; 2] {
        self.axial.iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[min, max], &at| [min.min(at), max.max(at)])
    }

    /// The first v at which the body reaches the position `axial`, or the last v if it never does.
    pub fn v_at(&self, axial: f64) -> f64 {
        match self.axial.iter().position(|&at| at >= axial) {
            Some(0) => self.vs[0],
            Some(k) => look_up(&self.axial[k - 1..=k], &self.vs[k - 1..=k], axial),
            None => self.vs[self.vs.len() - 1],
        }
    }
}
