//! What the outlines and the fibres of a laminate's plies are drawn from, at each node of the body's grid.

use nalgebra::Vector4;

use super::lookup::index_of;
use crate::geometry::{ContourVertex, Point2};
use crate::model::{FlattenedPly, Laminate};

/// The data of a laminate at one node.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PlyNode {
    /// The depth below a face at which plies meet the mid-surface, as a [`ThicknessChord`](crate::geometry::ThicknessChord) has it.
    pub depth: f64,
    /// Half the thickness of the blade.
    pub half_thickness: f64,
    /// The node's position on the flattened mid-surface, where fibres are straight.
    pub flat: Point2,
}

impl PlyNode {
    /// The nodes of a grid, row by row, by bilinear interpolation between the laminate's thickness chords.
    pub fn all(laminate: &Laminate, us: &[f64], vs: &[f64]) -> Vec<Self> {
        let flattened = FlattenedPly::new(&laminate.mid_surface());
        let packed = |k: usize| {
            let flat = flattened.as_ref().map_or_else(Point2::origin, |ply| ply.point(ContourVertex::node(k)));
            Vector4::new(laminate.chords[k].depth, laminate.chords[k].half_thickness, flat.x, flat.y)
        };
        let at_chords: Vec<Vector4<f64>> = (0..laminate.chords.len()).map(packed).collect();
        let width = laminate.us.len();
        let node = |u: f64, v: f64| {
            let (column, across) = interval_and_fraction(&laminate.us, u);
            let (row, along) = interval_and_fraction(&laminate.vs, v);
            let [below, above] = [row, row + 1]
                .map(|row| at_chords[row * width + column].lerp(&at_chords[row * width + column + 1], across));
            let [depth, half_thickness, x, y] = below.lerp(&above, along).into();
            Self { depth, half_thickness, flat: Point2::new(x, y) }
        };
        vs.iter().flat_map(|&v| us.iter().map(move |&u| (u, v))).map(|(u, v)| node(u, v)).collect()
    }

    /// The blade's whole thickness at this node, as a multiple of one ply's.
    pub fn thickness_in_plies(&self, laminate: &Laminate) -> f64 {
        2.0 * self.half_thickness / laminate.ply_thickness
    }
}

/// The interval of an increasing table that holds a value, and how far through it the value lies.
fn interval_and_fraction(table: &[f64], value: f64) -> (usize, f64) {
    let index = index_of(table, value);
    let interval = (index as usize).min(table.len() - 2);
    (interval, index - interval as f64)
}
