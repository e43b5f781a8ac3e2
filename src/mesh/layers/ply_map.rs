//! What draws a laminate's outlines and fibres, at each node of the body's grid.

use nalgebra::Vector4;

use super::lookup::index_of;
use crate::geometry::{ContourVertex, Point2};
use crate::model::{FlattenedPly, Laminate};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PlyNode {
    /// As a [`Rung`](crate::geometry::Rung) has them.
    pub depth: f64,
    pub half_thickness: f64,
    /// Its place on the flattened mid-surface, where fibres are straight.
    pub flat: Point2,
}

impl PlyNode {
    /// The blade's whole thickness at this node, as a multiple of one ply's.
    pub fn thickness_in_plies(&self, laminate: &Laminate) -> f64 {
        2.0 * self.half_thickness / laminate.ply_thickness
    }

    /// Row by row.
    pub fn all(laminate: &Laminate, us: &[f64], vs: &[f64]) -> Vec<Self> {
        let (flattened, width) = (FlattenedPly::new(&laminate.mid_surface()), laminate.us.len());
        let of_rung = |k: usize| {
            let flat = flattened.as_ref().map_or_else(Point2::origin, |own| own.point(ContourVertex::node(k)));
            Vector4::new(laminate.chords[k].depth, laminate.chords[k].half_thickness, flat.x, flat.y)
        };
        let known: Vec<Vector4<f64>> = (0..laminate.chords.len()).map(of_rung).collect();
        let cell = |sites: &[f64], value: f64| {
            let place = index_of(sites, value);
            let before = (place as usize).min(sites.len() - 2);
            (before, place - before as f64)
        };
        let node = |u: f64, v: f64| {
            let ((column, across), (row, along)) = (cell(&laminate.us, u), cell(&laminate.vs, v));
            let [below, above] =
                [row, row + 1].map(|row| known[row * width + column].lerp(&known[row * width + column + 1], across));
            let own = below.lerp(&above, along);
            Self { depth: own[0], half_thickness: own[1], flat: Point2::new(own[2], own[3]) }
        };
        vs.iter().flat_map(|&v| us.iter().map(move |&u| (u, v))).map(|(u, v)| node(u, v)).collect()
    }
}
