//! A body of layers.

use std::fmt;
use std::sync::Arc;

use super::laminate::Laminate;
use super::machine::Machine;
use super::tape::Tape;
use crate::geometry::spacing::look_up;
use crate::geometry::{Point, Volume};
use crate::text::significant;

/// More than any real lay-up has, and few enough for the GPU's table of them.
pub const MAX_LAYERS: usize = 1000;

/// Layer `k`, counted from 1 and from the inside, lies between the interfaces `k - 1` and `k` of the volume.
/// u runs round the body and v along it. Where a layer ends, its two interfaces coincide.
#[derive(Debug, Clone, PartialEq)]
pub struct LayeredBody {
    pub volume: Volume,
    pub layers: Vec<Layer>,
    /// It closes round u.
    pub is_tube: bool,
    /// Interface 0 is the surface of a mandrel, which is no part of the material.
    pub has_mandrel: bool,
    pub stations: AxialStations,
    /// The input points of each interface, where it has any.
    pub input_points: Vec<Vec<Point>>,
    /// Present if the layers are wound.
    pub machine: Option<Machine>,
    /// Present if the layers fill a blade. Then u runs across the chord, and the first and last interface are its faces.
    pub laminate: Option<Laminate>,
}

impl LayeredBody {
    /// Whether the layers fill the solid that the part's faces enclose, rather than being stacked on those faces.
    pub fn fills_faces(&self) -> bool {
        self.laminate.is_some()
    }

    /// From 1.
    pub fn numbers(&self) -> std::ops::RangeInclusive<usize> {
        1..=self.layers.len()
    }

    /// Each layer that is made of tape, with its number.
    pub fn tapes(&self) -> impl DoubleEndedIterator<Item = (usize, &Tape)> {
        self.layers.iter().enumerate().filter_map(|(index, layer)| Some((index + 1, layer.tape.as_deref()?)))
    }

    pub fn has_tape(&self) -> bool {
        self.tapes().next().is_some()
    }

    /// The first and last interface of each unbroken run of chosen layers.
    pub fn runs(&self, is_chosen: impl Fn(usize) -> bool) -> Vec<[usize; 2]> {
        let chosen: Vec<usize> = self.numbers().filter(|&number| is_chosen(number)).collect();
        chosen.chunk_by(|a, b| a + 1 == *b).map(|run| [run[0] - 1, run[run.len() - 1]]).collect()
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Layer {
    pub name: String,
    pub material: Option<String>,
    /// In kg/m³.
    pub density: Option<f64>,
    /// Of tape, at the section where its angle is stated.
    pub fibres: Option<Fibres>,
    pub tape: Option<Arc<Tape>>,
}

impl Layer {
    /// The name of one that was given none.
    pub fn default_name(number: usize) -> String {
        format!("layer {number}")
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Fibres {
    /// From the axis, above -90 and up to 90. A positive angle is a right-handed helix.
    pub angle_deg: f64,
    /// As many run at the opposite angle.
    pub is_balanced: bool,
}

impl Fibres {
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

/// How far along the axis each v lies: z on a straight axis, and the distance along a curved one.
#[derive(Debug, Clone, PartialEq)]
pub struct AxialStations {
    /// Two or more, rising.
    pub vs: Vec<f64>,
    pub axial: Vec<f64>,
}

impl AxialStations {
    pub fn at(&self, v: f64) -> f64 {
        look_up(&self.vs, &self.axial, v)
    }

    /// The least and the greatest.
    pub fn range(&self) -> [f64; 2] {
        self.axial.iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], &at| [least.min(at), most.max(at)])
    }

    /// The first v that reaches `axial`, or the end if none does.
    pub fn v_at(&self, axial: f64) -> f64 {
        match self.axial.iter().position(|&at| at >= axial) {
            Some(0) => self.vs[0],
            Some(k) => look_up(&self.axial[k - 1..=k], &self.vs[k - 1..=k], axial),
            None => self.vs[self.vs.len() - 1],
        }
    }
}
