//! The plies that fill a blade: where each lies, and its outline.

use crate::geometry::{ContourVertex, Point, Region, ThicknessChord, Vector, polygon};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BladeSide {
    Pressure,
    Suction,
}

impl BladeSide {
    pub fn name(self) -> &'static str {
        ["pressure", "suction"][self as usize]
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Ply {
    pub side: BladeSide,
    /// From 1, at that face.
    pub number: usize,
}

/// Its layers run from the pressure face to the suction face: the plies of the first, the core, and those of the second.
#[derive(Debug, Clone, PartialEq)]
pub struct Laminate {
    pub ply_thickness: f64,
    /// Of each face.
    pub plies_per_side: usize,
    /// Where the rungs stand on the interfaces.
    pub us: Vec<f64>,
    pub vs: Vec<f64>,
    /// Row by row, each from the pressure face.
    pub chords: Vec<ThicknessChord>,
}

impl Laminate {
    /// The layer's number.
    pub fn core(&self) -> usize {
        self.plies_per_side + 1
    }

    /// What the layer with this number is, unless it is the core.
    pub fn ply(&self, number: usize) -> Option<Ply> {
        let side = if number < self.core() { BladeSide::Pressure } else { BladeSide::Suction };
        (number != self.core()).then(|| Ply { side, number: self.core() - number.abs_diff(self.core()) })
    }

    /// Of both faces together, where the blade has this half-thickness.
    pub fn count(&self, half_thickness: f64) -> usize {
        2 * ((half_thickness / self.ply_thickness).round() as usize).min(self.plies_per_side)
    }

    /// The index of the deepest rung, which every ply covers.
    pub fn thickest(&self) -> usize {
        (0..self.chords.len()).max_by(|&a, &b| self.chords[a].depth.total_cmp(&self.chords[b].depth)).unwrap_or(0)
    }

    /// From the middle of the root to that of the tip. Fibre angles are measured from it.
    pub fn span(&self) -> Vector {
        let [root, tip] =
            [self.us.len() / 2, self.chords.len() - 1 - self.us.len() / 2].map(|k| self.chords[k].point(0.5));
        tip - root
    }

    /// The surface halfway through a ply.
    pub fn ply_surface(&self, ply: Ply) -> PlySurface<'_> {
        let depth = (ply.number as f64 - 0.5) * self.ply_thickness;
        let points = self.chords.iter().map(|chord| chord.point(chord.fraction(ply.side as usize, depth))).collect();
        PlySurface { laminate: self, points, room: self.chords.iter().map(|chord| chord.depth - depth).collect() }
    }

    /// Where the plies of the two faces meet.
    pub fn mid_surface(&self) -> PlySurface<'_> {
        PlySurface {
            laminate: self,
            points: self.chords.iter().map(|chord| chord.point(chord.middle)).collect(),
            room: vec![1.0; self.chords.len()],
        }
    }
}

/// It ends where it reaches the mid-surface.
pub struct PlySurface<'a> {
    pub laminate: &'a Laminate,
    /// One on each rung.
    points: Vec<Point>,
    /// Positive where it exists.
    room: Vec<f64>,
}

impl PlySurface<'_> {
    pub fn region(&self) -> Region<'_> {
        Region { values: &self.room, width: self.laminate.us.len() }
    }

    pub fn point(&self, mark: ContourVertex) -> Point {
        let [inside, outside] = [mark.inside, mark.outside].map(|k| &self.laminate.chords[k]);
        if mark.inside == mark.outside {
            self.points[mark.inside]
        } else {
            inside.point(inside.middle).lerp(&outside.point(outside.middle), mark.fraction)
        }
    }

    pub fn area(&self) -> f64 {
        let (mut area, mut corners) = (0.0, Vec::new());
        self.region().for_each_polygon(|marks| {
            corners.clear();
            corners.extend(marks.iter().map(|&mark| self.point(mark)));
            area += polygon::area_vector(&corners).norm();
        });
        area
    }

    /// Closed loops, each without its first point repeated.
    pub fn outline(&self) -> Vec<Vec<Point>> {
        self.region()
            .loops()
            .into_iter()
            .map(|marks| marks.into_iter().map(|mark| self.point(mark)).collect())
            .collect()
    }
}
