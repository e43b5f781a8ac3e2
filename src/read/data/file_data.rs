//! The result of reading one file, whatever its format.

use std::sync::Arc;

use super::blade::{BladeData, Section, WallPoint};
use super::layup::Layup;
use super::point_sets::PointSets;
use super::scan::Scan;
use crate::error::{Place, Result};
use crate::geometry::Point;
use crate::model::{Axis, Finding, Units};

/// Everything that was read from one file, and from the files that it names.
#[derive(Debug, Clone, PartialEq)]
pub struct FileData {
    /// The unit of all lengths, if the file states one.
    pub units: Option<Units>,
    pub content: Content,
    /// What was assumed, repaired or left out while reading.
    pub findings: Vec<Finding>,
}

/// What a file describes. When the file is opened alone, this decides which kind of part it makes.
#[derive(Debug, Clone, PartialEq)]
pub enum Content {
    /// One or more blades, each given by its sections. An airfoil is a blade of one section.
    Blades(Vec<BladeData>),
    /// Structured grids of points, each of which becomes one face.
    Nets(Vec<Net>),
    /// The sections of each surface of a layered body, from the inside out.
    Interfaces(Vec<Vec<Section>>),
    /// A plane curve, such as the meridian of a mandrel.
    Contour(Contour),
    /// The layers of a wound part.
    Layup(Layup),
    /// Scattered points measured on a blade.
    PointSets(PointSets),
    /// A triangle mesh.
    Mesh(Arc<Scan>),
}

/// A plane curve's points in the file's order. For a body of revolution, x is along the axis and y is the radius.
#[derive(Debug, Clone, PartialEq)]
pub struct Contour {
    /// The file, and the line of the first point.
    pub place: Place,
    /// The points, all with z = 0.
    pub points: Vec<Point>,
    /// The indices of the points that the file marks as corners.
    pub corners: Vec<usize>,
}

/// A structured grid of points on a surface.
#[derive(Debug, Clone, PartialEq)]
pub struct Net {
    /// The file that errors in the net name.
    pub place: Place,
    /// The rows of the grid, all equally long.
    pub rows: Vec<Vec<Point>>,
}

impl Net {
    /// The net that `contour` sweeps about `axis`. Normals point away from the axis if the contour runs along it.
    pub fn revolved(place: Place, contour: &[WallPoint], axis: Axis) -> Self {
        let mut contour = contour.to_vec();
        contour.dedup();
        Self { place, rows: contour.iter().map(|point| axis.circle_points(point.axial, point.radius)).collect() }
    }
}

impl FileData {
    /// The data of a file that holds one blade and states no units.
    pub(in crate::read) fn one_blade(name: Option<String>, sections: Vec<Section>, findings: Vec<Finding>) -> Self {
        let blade = BladeData { name, sections, ..BladeData::default() };
        Self { units: None, content: Content::Blades(vec![blade]), findings }
    }

    /// The data of the mesh file at `place`. Fails if the mesh is empty, too large, or names a vertex that it lacks.
    pub(in crate::read) fn from_mesh(mesh: Scan, place: &Place) -> Result<Self> {
        let mut mesh = mesh.validated(place)?;
        let findings = std::mem::take(&mut mesh.findings);
        Ok(Self { units: mesh.units, findings, content: Content::Mesh(Arc::new(mesh)) })
    }

    /// Multiplies every length by `factor`.
    pub fn scale(&mut self, factor: f64) {
        let scale = |point: &mut Point| *point *= factor;
        match &mut self.content {
            Content::Blades(blades) => blades.iter_mut().for_each(|blade| blade.scale(factor)),
            Content::Nets(nets) => nets.iter_mut().flat_map(|net| &mut net.rows).flatten().for_each(scale),
            Content::Interfaces(interfaces) => {
                interfaces.iter_mut().flatten().for_each(|section| section.scale(factor))
            }
            Content::Contour(contour) => contour.points.iter_mut().for_each(scale),
            Content::Layup(layup) => layup.scale(factor),
            Content::PointSets(table) => table.sets.values_mut().flatten().map(|row| &mut row.point).for_each(scale),
            Content::Mesh(mesh) => Arc::make_mut(mesh).points.iter_mut().for_each(scale),
        }
    }
}
