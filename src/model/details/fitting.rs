//! How a blade was fitted to noisy points.

use crate::geometry::Point;

#[derive(Debug, Clone, PartialEq)]
pub struct BladeFit {
    /// The standard deviation of the points along the normal, as estimated.
    pub noise: f64,
    /// Suction, then pressure.
    pub sides: [SideFit; 2],
    /// In the file's order.
    pub outliers: Vec<Outlier>,
    pub joints: Vec<SurfaceJoint>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct SideFit {
    /// Of the arcs at the inlet, outlet, hub and shroud.
    pub pieces: [usize; 4],
    /// H, the sum of squared distances, after each step of fitting the nine vectors.
    pub descent: Vec<f64>,
    /// The effective number of parameters of its correction, if it has one.
    pub freedom: Option<f64>,
}

impl SideFit {
    /// In words.
    pub fn model(&self) -> String {
        self.freedom.map_or("nine vectors".into(), |freedom| format!("corrected, {freedom:.0} parameters"))
    }
}

/// A point that was left out of the fit.
#[derive(Debug, Clone, PartialEq)]
pub struct Outlier {
    /// As the file names it.
    pub set: String,
    pub line: usize,
    pub point: Point,
    /// From the side or arc that it was given for.
    pub distance: f64,
}

/// A line of constant u along which two of the blade's surfaces meet.
#[derive(Debug, Clone, PartialEq)]
pub struct SurfaceJoint {
    pub name: String,
    pub u: f64,
    /// It is meant to be sharp.
    pub is_corner: bool,
}
