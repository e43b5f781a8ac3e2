//! A blade as a file gives it: a stack of sections, and what is known of its blade row.

use crate::error::Place;
use crate::geometry::{BladeEdges, Circle, Point, Vector};
use crate::model::{Axis, Radial};

/// One blade's sections, before they are cleaned, ordered and lofted.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct BladeData {
    /// The blade's name, if the file gives one.
    pub name: Option<String>,
    /// The sections in the file's order, which need not be that along the span.
    pub sections: Vec<Section>,
    /// What the file says about the row that the blade stands in.
    pub row: RowData,
    /// How the sections' points correspond, if they were computed and so need no cleaning or matching.
    pub matching: Option<SectionMatching>,
}

/// The points of one section of a blade or of a layered body.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Section {
    /// The file, and the line at which the section starts.
    pub place: Place,
    /// One loop, or curves that join into one, in any order and direction.
    pub curves: Vec<Vec<Point>>,
    /// A point at the leading edge, if the format says which end that is.
    pub leading_edge: Option<Point>,
    /// The corners of a blunt, cut-off edge, if the file marks them.
    pub blunt_corners: Vec<Point>,
    /// The circles of the leading and the trailing edge, if the file fixes them. There are then two curves, which both
    /// start at the leading edge.
    pub edge_circles: Option<[Circle; 2]>,
}

/// The surface parameters of sections whose points already correspond one to one.
///
/// Each section is one loop that repeats its first point, and runs anticlockwise about the span. The parameter u runs
/// round a section and v along the span, and both are lengths.
#[derive(Debug, Clone, PartialEq)]
pub struct SectionMatching {
    /// The u of each point of a loop.
    pub us: Vec<f64>,
    /// The indices of the points, other than the first and last, at which a loop may have a corner.
    pub corners: Vec<usize>,
    /// Where the leading and the trailing edge lie in u.
    pub edges: BladeEdges,
    /// The v of each section.
    pub vs: Vec<f64>,
    /// The v of the sections that the user gave, as opposed to those that were interpolated between them.
    pub given_vs: Vec<f64>,
    /// How the spanwise position of a point is measured.
    pub radial: Radial,
    /// Two directions such that twist is measured from the first toward the second, if the format defines them.
    pub twist_axes: Option<[Vector; 2]>,
}

/// What a file says about the blade row round a blade.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct RowData {
    /// The machine's axis of rotation.
    pub axis: Option<Axis>,
    /// The number of blades in the row.
    pub count: Option<usize>,
    /// The meridional contour of the hub. It is empty if the file has none.
    pub hub: Vec<WallPoint>,
    /// The meridional contour of the shroud. It is empty if the file has none.
    pub shroud: Vec<WallPoint>,
}

/// A point of a hub's or a shroud's meridional contour.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct WallPoint {
    /// The coordinate along the axis of rotation.
    pub axial: f64,
    /// The distance from that axis.
    pub radius: f64,
}

impl BladeData {
    /// Multiplies every length by `factor`.
    pub(super) fn scale(&mut self, factor: f64) {
        for point in self.row.hub.iter_mut().chain(&mut self.row.shroud) {
            *point = WallPoint { axial: point.axial * factor, radius: point.radius * factor };
        }
        self.sections.iter_mut().for_each(|section| section.scale(factor));
        if let Some(matching) = &mut self.matching {
            let us = matching.us.iter_mut().chain(&mut matching.edges.leading).chain(&mut matching.edges.trailing);
            let vs = matching.vs.iter_mut().chain(&mut matching.given_vs);
            us.chain(vs).for_each(|length| *length *= factor);
        }
    }
}

impl Section {
    /// Multiplies every length by `factor`.
    pub(super) fn scale(&mut self, factor: f64) {
        let points = self.curves.iter_mut().flatten().chain(&mut self.leading_edge).chain(&mut self.blunt_corners);
        points.for_each(|point| *point *= factor);
        for circle in self.edge_circles.iter_mut().flatten() {
            *circle = Circle { centre: circle.centre * factor, radius: circle.radius * factor };
        }
    }
}
