//! What readers hand on: the user's points, grouped but not yet cleaned.

use std::sync::Arc;

use super::formats::PointSets;
use super::scan::Scan;
use crate::error::Place;
use crate::geometry::{BladeEdges, Circle, Point, Vector};
use crate::model::{Axis, Finding, Radial, Units};

#[derive(Debug, Clone, PartialEq)]
pub struct FileData {
    /// Where the file states them.
    pub units: Option<Units>,
    pub content: Content,
    pub findings: Vec<Finding>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Content {
    Blades(Vec<BladeData>),
    Nets(Vec<Net>),
    /// The sections of each surface of a layered body, from the inside out.
    Interfaces(Vec<Vec<Section>>),
    Contour(Contour),
    Layup(Layup),
    PointSets(PointSets),
    Mesh(Arc<Scan>),
}

/// The layers of a wound part.
#[derive(Debug, Clone, PartialEq)]
pub enum Layup {
    /// One or more rows.
    Table(Vec<LayupRow>),
    Wind(WindFile),
}

/// A layer of two plies.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LayupRow {
    pub angle_deg: f64,
    pub turn_diameter: f64,
    /// Of one ply.
    pub thickness: f64,
    pub surface_diameter: f64,
    /// How far a hoop layer runs on beyond the cylinder.
    pub hoop_shift: f64,
}

impl LayupRow {
    pub fn is_hoop(&self) -> bool {
        self.angle_deg > 89.0
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct WindFile {
    /// At the start and at the end.
    pub diameters: [f64; 2],
    pub length: f64,
    pub width: f64,
    pub thickness: f64,
    pub feed_rate: Option<f64>,
    pub layers: Vec<WindLayer>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum WindLayer {
    Hoop { is_terminal: bool },
    Helical { angle_deg: f64, pattern: Option<usize>, lock_deg: f64 },
    Skip { angle_deg: f64 },
}

/// A plane curve's points in the order given. For a body of revolution, x is along the axis and y is the radius.
#[derive(Debug, Clone, PartialEq)]
pub struct Contour {
    pub place: Place,
    pub points: Vec<Point>,
    /// The indices of those that are marked as corners.
    pub corners: Vec<usize>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct BladeData {
    pub name: Option<String>,
    pub sections: Vec<Section>,
    pub machine: RowData,
    /// Present where the sections were computed, and need no cleaning or matching.
    pub matching: Option<SectionMatching>,
}

/// Each section is one loop that repeats its first point, and runs anticlockwise about the span.
#[derive(Debug, Clone, PartialEq)]
pub struct SectionMatching {
    /// The u of each point of a loop.
    pub nodes: Vec<f64>,
    /// The inner points at which the spline starts afresh.
    pub corners: Vec<usize>,
    pub edges: BladeEdges,
    /// The v of each section.
    pub spans: Vec<f64>,
    /// The v of those that the user gave.
    pub given: Vec<f64>,
    pub radial: Radial,
    /// Twist runs from the first toward the second, if not as the axes do.
    pub twist_axes: Option<[Vector; 2]>,
}

/// What a file says of the wheel round a blade.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct RowData {
    pub axis: Option<Axis>,
    pub count: Option<usize>,
    pub hub: Vec<WallPoint>,
    pub shroud: Vec<WallPoint>,
}

/// A point of a hub's or shroud's contour.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct WallPoint {
    pub axial: f64,
    pub radius: f64,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Section {
    pub place: Place,
    /// One loop, or curves that join into one, in any order and direction.
    pub curves: Vec<Vec<Point>>,
    /// A point at the leading edge, where the format says which end that is.
    pub leading: Option<Point>,
    /// The corners of a cut-off edge, where they are marked.
    pub cut_off: Vec<Point>,
    /// The edges' circles, leading one first, where the file fixes them. Both curves then run from the leading edge.
    pub circles: Option<[Circle; 2]>,
}

/// Rows of points, all equally long.
#[derive(Debug, Clone, PartialEq)]
pub struct Net {
    pub place: Place,
    pub rows: Vec<Vec<Point>>,
}

impl Net {
    /// The contour turned about the axis. Normals point away from the axis if the contour runs along it.
    pub fn revolved(place: Place, contour: &[WallPoint], axis: Axis) -> Self {
        let mut contour = contour.to_vec();
        contour.dedup();
        Self { place, rows: contour.iter().map(|at| axis.ring(at.axial, at.radius)).collect() }
    }
}

impl FileData {
    pub(super) fn one_blade(name: Option<String>, sections: Vec<Section>, findings: Vec<Finding>) -> Self {
        let blade = BladeData { name, sections, ..BladeData::default() };
        Self { units: None, content: Content::Blades(vec![blade]), findings }
    }

    pub(super) fn of_mesh(mut mesh: Scan) -> Self {
        Self { units: mesh.units, findings: std::mem::take(&mut mesh.findings), content: Content::Mesh(Arc::new(mesh)) }
    }

    /// Multiplies every length.
    pub fn scale(&mut self, factor: f64) {
        match &mut self.content {
            Content::Nets(nets) => {
                nets.iter_mut().flat_map(|net| &mut net.rows).flatten().for_each(|point| *point *= factor)
            }
            Content::Blades(blades) => blades.iter_mut().for_each(|blade| blade.scale(factor)),
            Content::Interfaces(interfaces) => {
                interfaces.iter_mut().flatten().for_each(|section| section.scale(factor))
            }
            Content::Mesh(mesh) => Arc::make_mut(mesh).points.iter_mut().for_each(|point| *point *= factor),
            Content::PointSets(own) => own.sets.values_mut().flatten().for_each(|at| at.point *= factor),
            Content::Contour(contour) => contour.points.iter_mut().for_each(|point| *point *= factor),
            Content::Layup(Layup::Table(rows)) => {
                let lengths = rows.iter_mut().flat_map(|row| {
                    [&mut row.turn_diameter, &mut row.thickness, &mut row.surface_diameter, &mut row.hoop_shift]
                });
                lengths.for_each(|length| *length *= factor)
            }
            Content::Layup(Layup::Wind(file)) => {
                let lengths = file.diameters.iter_mut().chain([&mut file.length, &mut file.width, &mut file.thickness]);
                lengths.for_each(|length| *length *= factor)
            }
        }
    }
}

impl BladeData {
    fn scale(&mut self, factor: f64) {
        for at in self.machine.hub.iter_mut().chain(&mut self.machine.shroud) {
            *at = WallPoint { axial: at.axial * factor, radius: at.radius * factor };
        }
        self.sections.iter_mut().for_each(|section| section.scale(factor));
        if let Some(SectionMatching { nodes, edges, spans, given, .. }) = &mut self.matching {
            nodes
                .iter_mut()
                .chain(&mut edges.leading)
                .chain(&mut edges.trailing)
                .chain(spans)
                .chain(given)
                .for_each(|length| *length *= factor);
        }
    }
}

impl Section {
    fn scale(&mut self, factor: f64) {
        let points = self.curves.iter_mut().flatten().chain(&mut self.leading).chain(&mut self.cut_off);
        points.for_each(|point| *point *= factor);
        for circle in self.circles.iter_mut().flatten() {
            *circle = Circle { centre: circle.centre * factor, radius: circle.radius * factor };
        }
    }
}
