//! The plies that fill a blade: where each lies, and its outline.

use crate::geometry::{Mark, Point, Region, Rung, Vector, polygon};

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
    pub rank: usize,
}

/// Its layers run from the pressure face to the suction face: the plies of the first, the core, and those of the second.
#[derive(Debug, Clone, PartialEq)]
pub struct Laminate {
    pub ply_thickness: f64,
    /// Of each face.
    pub ranks: usize,
    /// Where the rungs stand on the interfaces.
    pub us: Vec<f64>,
    pub vs: Vec<f64>,
    /// Row by row, each from the pressure face.
    pub rungs: Vec<Rung>,
}

impl Laminate {
    /// The layer's number.
    pub fn core(&self) -> usize {
        self.ranks + 1
    }

    /// What the layer with this number is, unless it is the core.
    pub fn ply(&self, number: usize) -> Option<Ply> {
        let side = if number < self.core() { BladeSide::Pressure } else { BladeSide::Suction };
        (number != self.core()).then(|| Ply { side, rank: self.core() - number.abs_diff(self.core()) })
    }

    /// Of both faces together, where the blade has this half-thickness.
    pub fn count(&self, half_thickness: f64) -> usize {
        2 * ((half_thickness / self.ply_thickness).round() as usize).min(self.ranks)
    }

    /// The index of the deepest rung, which every ply covers.
    pub fn thickest(&self) -> usize {
        (0..self.rungs.len()).max_by(|&a, &b| self.rungs[a].depth.total_cmp(&self.rungs[b].depth)).unwrap_or(0)
    }

    /// From the middle of the root to that of the tip. Fibre angles are measured from it.
    pub fn span(&self) -> Vector {
        let [root, tip] =
            [self.us.len() / 2, self.rungs.len() - 1 - self.us.len() / 2].map(|k| self.rungs[k].point(0.5));
        tip - root
    }

    /// The surface halfway through a ply.
    pub fn sheet(&self, ply: Ply) -> Sheet<'_> {
        let depth = (ply.rank as f64 - 0.5) * self.ply_thickness;
        let points = self.rungs.iter().map(|rung| rung.point(rung.share(ply.side as usize, depth))).collect();
        Sheet { laminate: self, points, room: self.rungs.iter().map(|rung| rung.depth - depth).collect() }
    }

    /// Where the plies of the two faces meet.
    pub fn mid_surface(&self) -> Sheet<'_> {
        Sheet {
            laminate: self,
            points: self.rungs.iter().map(|rung| rung.point(rung.middle)).collect(),
            room: vec![1.0; self.rungs.len()],
        }
    }
}

/// It ends where it reaches the mid-surface.
pub struct Sheet<'a> {
    pub laminate: &'a Laminate,
    /// One on each rung.
    points: Vec<Point>,
    /// Positive where it exists.
    room: Vec<f64>,
}

impl Sheet<'_> {
    pub fn region(&self) -> Region<'_> {
        Region { values: &self.room, width: self.laminate.us.len() }
    }

    pub fn point(&self, mark: Mark) -> Point {
        let [inside, outside] = [mark.inside, mark.outside].map(|k| &self.laminate.rungs[k]);
        if mark.inside == mark.outside {
            self.points[mark.inside]
        } else {
            inside.point(inside.middle).lerp(&outside.point(outside.middle), mark.share)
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
