//! The plies that fill a laminated blade: where each lies, and its outline.
//!
//! Plies are stacked inward from both sides of the blade. They are placed on a grid of thickness chords, each a
//! straight line through the blade from the pressure side to the suction side.

use crate::geometry::{ContourVertex, Point, Region, ThicknessChord, Vector, polygon};

/// One of the two sides of a blade.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BladeSide {
    /// The pressure side, where the numbering of the layers starts.
    Pressure,
    /// The suction side.
    Suction,
}

impl BladeSide {
    /// The side's name, in lower case.
    pub fn name(self) -> &'static str {
        ["pressure", "suction"][self as usize]
    }
}

/// One ply of a laminated blade.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Ply {
    /// The side from which it is stacked.
    pub side: BladeSide,
    /// The ply's position in that stack, where 1 is the ply at the surface.
    pub number: usize,
}

/// The plies of a laminated blade. Its layers are the plies of the pressure side, then the core, and then the plies of
/// the suction side.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Laminate {
    /// The thickness of every ply.
    pub ply_thickness: f64,
    /// The number of plies that are stacked from each side.
    pub plies_per_side: usize,
    /// The parameter u of each column of thickness chords, on the body's interfaces.
    #[doc(hidden)]
    pub us: Vec<f64>,
    /// The parameter v of each row of thickness chords.
    #[doc(hidden)]
    pub vs: Vec<f64>,
    /// The thickness chords, row by row. Each starts on the pressure side.
    #[doc(hidden)]
    pub chords: Vec<ThicknessChord>,
}

impl Laminate {
    /// The layer number of the core.
    pub fn core(&self) -> usize {
        self.plies_per_side + 1
    }

    /// The ply that is the layer with this number, or `None` for the core.
    pub fn ply(&self, number: usize) -> Option<Ply> {
        let side = if number < self.core() { BladeSide::Pressure } else { BladeSide::Suction };
        (number != self.core()).then(|| Ply { side, number: self.core() - number.abs_diff(self.core()) })
    }

    /// The index of the thickness chord at the blade's thickest point, which every ply covers.
    #[doc(hidden)]
    pub fn thickest(&self) -> usize {
        (0..self.chords.len()).max_by(|&a, &b| self.chords[a].depth.total_cmp(&self.chords[b].depth)).unwrap_or(0)
    }

    /// The vector from the middle of the root to the middle of the tip. Fibre angles are measured from it.
    pub fn span(&self) -> Vector {
        let [root, tip] =
            [self.us.len() / 2, self.chords.len() - 1 - self.us.len() / 2].map(|k| self.chords[k].point(0.5));
        tip - root
    }

    /// The surface halfway through a ply.
    pub fn ply_surface(&self, ply: Ply) -> PlySurface<'_> {
        let depth = (ply.number as f64 - 0.5) * self.ply_thickness;
        let points = self.chords.iter().map(|chord| chord.point(chord.fraction(ply.side as usize, depth))).collect();
        PlySurface { laminate: self, points, margin: self.chords.iter().map(|chord| chord.depth - depth).collect() }
    }

    /// The surface halfway through the blade, where the plies of the two sides meet.
    #[doc(hidden)]
    pub fn mid_surface(&self) -> PlySurface<'_> {
        PlySurface {
            laminate: self,
            points: self.chords.iter().map(|chord| chord.point(chord.middle)).collect(),
            margin: vec![1.0; self.chords.len()],
        }
    }
}

/// The surface halfway through one ply. It ends where it reaches the blade's mid-surface, which is the ply drop-off.
pub struct PlySurface<'a> {
    /// The laminate that the ply belongs to.
    #[doc(hidden)]
    pub laminate: &'a Laminate,
    /// The point of the ply on each thickness chord.
    points: Vec<Point>,
    /// At each thickness chord, the depth that is left between the ply and the mid-surface. The ply exists where this
    /// is positive.
    margin: Vec<f64>,
}

impl PlySurface<'_> {
    /// The part of the grid of thickness chords that the ply covers.
    #[doc(hidden)]
    pub fn region(&self) -> Region<'_> {
        Region { values: &self.margin, width: self.laminate.us.len() }
    }

    /// The point in space at a vertex of the ply's [`region`](Self::region).
    #[doc(hidden)]
    pub fn point(&self, vertex: ContourVertex) -> Point {
        let [inside, outside] = [vertex.inside, vertex.outside].map(|k| &self.laminate.chords[k]);
        if vertex.inside == vertex.outside {
            self.points[vertex.inside]
        } else {
            inside.point(inside.middle).lerp(&outside.point(outside.middle), vertex.fraction)
        }
    }

    /// The area of the ply.
    pub fn area(&self) -> f64 {
        let (mut area, mut corners) = (0.0, Vec::new());
        self.region().for_each_polygon(|vertices| {
            corners.clear();
            corners.extend(vertices.iter().map(|&vertex| self.point(vertex)));
            area += polygon::area_vector(&corners).norm();
        });
        area
    }

    /// The boundary of the ply as closed loops, none of which repeats its first point.
    pub fn outline(&self) -> Vec<Vec<Point>> {
        self.region()
            .loops()
            .into_iter()
            .map(|vertices| vertices.into_iter().map(|vertex| self.point(vertex)).collect())
            .collect()
    }
}
