//! A surface's normal as a spline on its own knots, along which layers are raised.

use crate::error::Result;
use crate::geometry::spacing::insert;
use crate::geometry::{Curve, Point, Shape, Surface, Vector};

/// The nodes of v, and more where a corner fans the normals out.
pub fn fanned(surface: &Surface) -> Vec<f64> {
    let mut nodes = surface.v().breaks();
    let shapes = surface.shapes(&[surface.u().start()], &nodes);
    let fans = nodes.windows(2).zip(shapes.windows(2)).flat_map(|(cell, ends)| {
        let count = (ends[0].normal.angle(&ends[1].normal) / 0.15).ceil();
        (1..count as usize).map(move |k| cell[0] + (cell[1] - cell[0]) * k as f64 / count)
    });
    let fans: Vec<f64> = fans.collect();
    insert(&mut nodes, fans, 0.0);
    nodes
}

/// Each control value points along the true normal at its site, since an interpolant would swing back beside a corner
/// and fold the layers there. Only its length is fitted.
#[derive(Debug)]
pub struct Normals {
    pub base: Surface,
    /// The sites of a row. A closed surface has one for each node but the last.
    pub us: Vec<f64>,
    /// Each normal is the vector from the origin to its point.
    pub spline: Surface,
    control: Vec<Vector>,
    is_closed: bool,
}

impl Normals {
    pub fn new(base: Surface, is_closed: bool) -> Result<Self> {
        let (nodes, vs) = (base.u().breaks(), base.v().sites());
        let (last, period) = (nodes.len() - 1, base.u().end() - base.u().start());
        let site = |i: usize| {
            let before = if i == 0 { nodes[last - 1] - period } else { nodes[i - 1] };
            (before + nodes[i] + nodes[i + 1]) / 3.0
        };
        let us: Vec<f64> = if is_closed { (0..last).map(site).collect() } else { base.u().sites() };
        let within: Vec<f64> = us.iter().map(|&u| if u < nodes[0] { u + period } else { u }).collect();
        let (count, mut shapes) = (us.len(), base.shapes(&within, &vs));
        let tolerance = 1e-9 * base.hull().diagonal();
        let is_pole = |row: &[Shape]| row.iter().all(|shape| (shape.point - row[0].point).norm() < tolerance);
        // Each pole's row, with the row beside it.
        let poles: Vec<(usize, usize)> = [(0, 1), (vs.len() - 1, vs.len() - 2)]
            .into_iter()
            .filter(|&(row, _)| is_pole(&shapes[row * count..][..count]))
            .collect();
        for &(row, _) in &poles {
            let pole = &mut shapes[row * count..][..count];
            let mean =
                pole.iter().map(|shape| shape.normal).sum::<Vector>().try_normalize(0.0).unwrap_or_else(Vector::z);
            pole.iter_mut().for_each(|shape| shape.normal = mean);
        }
        let control = shapes.iter().map(|shape| shape.normal).collect();
        let mut own = Self { spline: base.clone(), base, us, control, is_closed };
        for _ in 0..6 {
            let mut k = 0;
            own.scaled(|_| 1.0)?.for_each_jet(&within, &vs, |_, jet| {
                own.control[k] /= jet.point.coords.dot(&shapes[k].normal).max(0.5);
                k += 1;
            });
        }
        for (row, beside) in poles {
            // The layers over a round pole must be round there too.
            let tip = own.control[row * count];
            own.control[beside * count..][..count]
                .iter_mut()
                .for_each(|own| *own -= tip * ((*own - tip).dot(&tip) / tip.norm_squared()));
        }
        own.leaning(|_, _| Vector::zeros())
    }

    /// Adds to each control value what `lean` gives for its row and for itself.
    pub fn leaning(mut self, lean: impl Fn(usize, Vector) -> Vector) -> Result<Self> {
        let count = self.us.len();
        self.control.iter_mut().enumerate().for_each(|(k, own)| *own += lean(k / count, *own));
        Ok(Self { spline: self.scaled(|_| 1.0)?, ..self })
    }

    fn scaled(&self, factor: impl Fn(usize) -> f64) -> Result<Surface> {
        let control: Vec<Point> = self.control.iter().enumerate().map(|(k, own)| (own * factor(k)).into()).collect();
        if !self.is_closed {
            return Ok(self.base.with_control(control)?);
        }
        let nodes = self.base.u().breaks();
        let rows = control
            .chunks(self.us.len())
            .map(|row| Curve::closed(&nodes, row))
            .collect::<std::result::Result<Vec<_>, _>>()?;
        Ok(self.base.with_control(rows.iter().flat_map(Curve::control).copied().collect())?)
    }

    /// `heights` holds one for each row, or for each site of each row.
    pub fn raised(&self, heights: &[f64]) -> Result<Surface> {
        let (width, base) = (self.base.u().control_count(), self.base.control().iter());
        let control = if heights.len() == self.base.v().control_count() {
            base.zip(self.spline.control())
                .enumerate()
                .map(|(k, (point, normal))| point + normal.coords * heights[k / width])
                .collect()
        } else {
            base.zip(self.scaled(|k| heights[k])?.control()).map(|(point, rise)| point + rise.coords).collect()
        };
        Ok(self.base.with_control(control)?)
    }
}
