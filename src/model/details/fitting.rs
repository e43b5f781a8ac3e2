//! How a blade was fitted to noisy points.

use crate::geometry::Point;

/// The result of fitting a blade to noisy points.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct BladeFit {
    /// The estimated standard deviation of the points, along the surface normal.
    pub noise: f64,
    /// The fit of the suction side, and then that of the pressure side.
    pub sides: [SideFit; 2],
    /// The points that were left out, in the order of the file.
    pub outliers: Vec<Outlier>,
    /// The lines along which the separately fitted surfaces meet.
    pub joints: Vec<SurfaceJoint>,
}

/// How one side of a blade was fitted: as a Coons patch on four boundary curves with nine free vectors (Pavlov and
/// Skorospelov), and then a correction for what that cannot follow.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SideFit {
    /// The number of cubic pieces in the boundary curves at the inlet, the outlet, the hub and the shroud.
    pub pieces: [usize; 4],
    /// The sum of squared distances, which its authors call H, after each step of fitting the nine vectors.
    pub squared_errors: Vec<f64>,
    /// The effective number of parameters of the correction, if there is one.
    pub effective_parameters: Option<f64>,
}

impl SideFit {
    /// What the side was fitted with, in words.
    pub fn description(&self) -> String {
        self.effective_parameters.map_or("nine vectors".into(), |freedom| format!("corrected, {freedom:.0} parameters"))
    }
}

/// A point that was left out of the fit.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Outlier {
    /// The name of the point's set, as the file writes it.
    pub set: String,
    /// The line of the file, counted from 1.
    pub line: usize,
    /// The point's coordinates.
    pub point: Point,
    /// The distance from the side or the boundary curve that the point was given for.
    pub distance: f64,
}

/// A line of constant u along which two of the blade's surfaces meet.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SurfaceJoint {
    /// What the joint is called in tables.
    pub name: String,
    /// The parameter of the line.
    pub u: f64,
    /// Whether the surfaces are meant to meet at an angle.
    pub is_corner: bool,
}
