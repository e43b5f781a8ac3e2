//! Tensor-product B-spline surfaces.

use super::curve::Curve;
use super::knots::{Basis, Knots};
use crate::geometry::primitives::{Point, SplineError, Uv, Vector, check_control};
use crate::geometry::spatial::Bounds;

/// A non-rational tensor-product B-spline surface.
///
/// The normal is the cross product of its derivatives by u and by v. Parameters outside its domain are taken as the
/// nearest on its border.
///
/// ```
/// use loftwind::{Knots, Point, Surface, Uv};
///
/// // The dome z = -(x² + y²) / 2 has the radius of curvature 1 at its top.
/// let knots = Knots::at_nodes(2, &[-1.0, 1.0], &[])?;
/// let height = |uv: Uv| -uv.coords.norm_squared() / 2.0;
/// let dome = Surface::sampled(knots.clone(), knots, |uv| Point::new(uv.x, uv.y, height(uv)))?;
///
/// let top = dome.shape(Uv::origin());
/// assert!((top.normal.z - 1.0).abs() < 1e-12 && (top.mean() - 1.0).abs() < 1e-12);
/// # Ok::<(), loftwind::SplineError>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Surface {
    u: Knots,
    v: Knots,
    /// The control net, row by row, with u running fastest.
    control: Vec<Point>,
}

/// A point of a surface with its partial derivatives to second order.
#[derive(Debug, Clone, Copy)]
pub struct SurfaceJet {
    /// The point of the surface.
    pub point: Point,
    /// The derivative by u.
    pub du: Vector,
    /// The derivative by v.
    pub dv: Vector,
    /// The second derivative by u.
    pub duu: Vector,
    /// The mixed second derivative.
    pub duv: Vector,
    /// The second derivative by v.
    pub dvv: Vector,
}

/// One of a surface's four edges, named for the parameter that is constant along it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Border {
    /// The edge at which u is least.
    UStart,
    /// The edge at which u is greatest.
    UEnd,
    /// The edge at which v is least.
    VStart,
    /// The edge at which v is greatest.
    VEnd,
}

impl Border {
    /// The four borders.
    pub const ALL: [Self; 4] = [Self::UStart, Self::UEnd, Self::VStart, Self::VEnd];

    /// Whether u is the parameter that varies along this border.
    pub fn runs_along_u(self) -> bool {
        matches!(self, Self::VStart | Self::VEnd)
    }
}

impl Surface {
    /// A surface from its knots and its control net, which is given row by row with u running fastest.
    ///
    /// Fails unless the points are finite and as many as the knots need.
    pub fn new(u: Knots, v: Knots, control: Vec<Point>) -> Result<Self, SplineError> {
        check_control(&control, u.control_count() * v.control_count())?;
        Ok(Self { u, v, control })
    }

    /// The surface whose control net has the control points of `columns`, which run along v and share their knots.
    pub fn from_columns(u: Knots, columns: &[Curve]) -> Result<Self, SplineError> {
        let v = columns
            .first()
            .map(Curve::knots)
            .filter(|v| columns.iter().all(|column| column.knots() == *v))
            .ok_or(SplineError::Knots)?;
        Self::new(
            u,
            v.clone(),
            (0..v.control_count()).flat_map(|j| columns.iter().map(move |column| column.control[j])).collect(),
        )
    }

    /// The columns of the control net, as curves along v.
    pub fn columns(&self) -> Vec<Curve> {
        let width = self.u.control_count();
        (0..width)
            .map(|i| Curve {
                knots: self.v.clone(),
                control: self.control[i..].iter().step_by(width).copied().collect(),
            })
            .collect()
    }

    /// The surface that is a C2 cubic along v, with knots at `vs` and no others, and approximates this one.
    ///
    /// [`Curve::resampled`] says when it is exact and when it fails. [`refined`](Self::refined) is exact for every
    /// surface.
    pub fn resampled(&self, vs: &[f64]) -> Result<Self, SplineError> {
        self.map_columns(|column| column.resampled(vs))
    }

    /// The surface whose control net has each column replaced. The new columns must share their knots.
    pub(super) fn map_columns(&self, map: impl Fn(&Curve) -> Result<Curve, SplineError>) -> Result<Self, SplineError> {
        Self::from_columns(self.u.clone(), &self.columns().iter().map(map).collect::<Result<Vec<_>, _>>()?)
    }

    /// The ruled surface whose straight lines run from one curve at v = 0 to another at v = 1.
    ///
    /// Fails with [`SplineError::Knots`] unless the curves share their knots.
    pub fn ruled(from: &Curve, to: &Curve) -> Result<Self, SplineError> {
        if from.knots != to.knots {
            return Err(SplineError::Knots);
        }
        Self::new(from.knots.clone(), Knots::uniform(1, 1)?, [from.control(), to.control()].concat())
    }

    /// This surface with u reversed, so that its normals point the other way.
    pub fn flipped(&self) -> Result<Self, SplineError> {
        let rows = self.control.chunks(self.u.control_count()).flat_map(|row| row.iter().rev().copied());
        Self::new(self.u.reversed(), self.v.clone(), rows.collect())
    }

    /// The surface with another control net on the same knots. It fails as [`new`](Self::new) does.
    pub fn with_control(&self, control: Vec<Point>) -> Result<Self, SplineError> {
        Self::new(self.u.clone(), self.v.clone(), control)
    }

    /// The degree and the knots along u.
    pub fn u(&self) -> &Knots {
        &self.u
    }

    /// The degree and the knots along v.
    pub fn v(&self) -> &Knots {
        &self.v
    }

    /// The control net, row by row, with u running fastest.
    pub fn control(&self) -> &[Point] {
        &self.control
    }

    /// The least and the greatest corner of the parameter domain.
    pub fn domain(&self) -> [Uv; 2] {
        [Uv::new(self.u.start(), self.v.start()), Uv::new(self.u.end(), self.v.end())]
    }

    /// The bounding box of the control points. It holds the whole surface, though not tightly.
    pub fn hull(&self) -> Bounds {
        self.control.iter().copied().collect()
    }

    /// Row `j` of the control net, which runs along u.
    #[inline]
    pub(crate) fn row(&self, j: usize) -> &[Point] {
        let width = self.u.control_count();
        &self.control[j * width..(j + 1) * width]
    }

    /// The point at the parameters `uv`.
    pub fn point(&self, uv: Uv) -> Point {
        let (along_u, along_v) = (self.u.basis::<1>(uv.x), self.v.basis::<1>(uv.y));
        let mut sum = Vector::zeros();
        for j in 0..=self.v.degree() {
            let row = &self.row(along_v.first_control + j)[along_u.first_control..][..=self.u.degree()];
            let across: Vector = row.iter().zip(along_u.weights[0]).map(|(c, w)| c.coords * w).sum();
            sum += across * along_v.weights[0][j];
        }
        sum.into()
    }

    /// The point and its derivatives at `uv`. On a knot line they are those of the span that follows.
    pub fn jet(&self, uv: Uv) -> SurfaceJet {
        match [self.u.degree(), self.v.degree()] {
            [3, 3] => self.blend([3, 3], &self.u.basis_of_degree(3, uv.x), &self.v.basis_of_degree(3, uv.y)),
            degrees => self.blend(degrees, &self.u.basis(uv.x), &self.v.basis(uv.y)),
        }
    }

    /// Sums the control points, weighted by the two bases. `degrees` must be the surface's; constant ones let the
    /// compiler unroll the loops.
    #[inline(always)]
    fn blend(&self, degrees: [usize; 2], along_u: &Basis<3>, along_v: &Basis<3>) -> SurfaceJet {
        let zero = Vector::zeros();
        // Summing offsets from a nearby point keeps the derivatives precise far from the origin.
        let origin = self.row(along_v.first_control)[along_u.first_control];
        let mut jet = SurfaceJet { point: origin, du: zero, dv: zero, duu: zero, duv: zero, dvv: zero };
        for j in 0..degrees[1] + 1 {
            let row = &self.row(along_v.first_control + j)[along_u.first_control..][..degrees[0] + 1];
            let mut across = [zero; 3];
            for (i, control) in row.iter().enumerate() {
                let offset = control - origin;
                for (sum, weights) in across.iter_mut().zip(&along_u.weights) {
                    *sum += offset * weights[i];
                }
            }
            let value = along_v.weights[0][j];
            let slope = along_v.weights[1][j];
            let second_derivative = along_v.weights[2][j];
            jet.point += across[0] * value;
            jet.du += across[1] * value;
            jet.duu += across[2] * value;
            jet.dv += across[0] * slope;
            jet.duv += across[1] * slope;
            jet.dvv += across[0] * second_derivative;
        }
        jet
    }

    /// The point at every pair of parameters, u running fastest. Several times faster than [`Self::point`] for each.
    pub fn points(&self, us: &[f64], vs: &[f64]) -> Vec<Point> {
        let along_u: Vec<_> = us.iter().map(|&u| self.u.basis::<1>(u)).collect();
        let mut points = Vec::with_capacity(us.len() * vs.len());
        for curve in vs.iter().map(|&v| self.curve_at_v(v)) {
            match self.u.degree() {
                3 => points.extend(along_u.iter().map(|basis| Point::from(curve.blend(3, basis)[0]))),
                degree => points.extend(along_u.iter().map(|basis| Point::from(curve.blend(degree, basis)[0]))),
            }
        }
        points
    }

    /// Visits the jet at every pair of parameters, u running fastest. Several times faster than [`Self::jet`] for each.
    pub fn for_each_jet(&self, us: &[f64], vs: &[f64], mut visit: impl FnMut(Uv, &SurfaceJet)) {
        let along_u: Vec<_> = us.iter().map(|&u| self.u.basis::<3>(u)).collect();
        // The control points of the curve along u at one v, each with its two derivatives by v.
        let mut lines = vec![[Vector::zeros(); 3]; self.u.control_count()];
        for &v in vs {
            let along_v = self.v.basis::<3>(v);
            let origin = self.row(along_v.first_control)[0];
            lines.fill([Vector::zeros(); 3]);
            for j in 0..=self.v.degree() {
                for (line, control) in lines.iter_mut().zip(self.row(along_v.first_control + j)) {
                    (0..3).for_each(|d| line[d] += (control - origin) * along_v.weights[d][j]);
                }
            }
            for (&u, basis) in us.iter().zip(&along_u) {
                let zero = Vector::zeros();
                let mut jet = SurfaceJet { point: origin, du: zero, dv: zero, duu: zero, duv: zero, dvv: zero };
                for (i, [value, slope, second_derivative]) in
                    lines[basis.first_control..][..=self.u.degree()].iter().enumerate()
                {
                    let weights = [0, 1, 2].map(|d| basis.weights[d][i]);
                    jet.point += value * weights[0];
                    jet.du += value * weights[1];
                    jet.duu += value * weights[2];
                    jet.dv += slope * weights[0];
                    jet.duv += slope * weights[1];
                    jet.dvv += second_derivative * weights[0];
                }
                visit(Uv::new(u, v), &jet);
            }
        }
    }

    /// The curve along u at a constant `v`.
    pub fn curve_at_v(&self, v: f64) -> Curve {
        let basis = self.v.basis::<1>(v);
        let blend = |i: usize| -> Vector {
            (0..=self.v.degree()).map(|j| self.row(basis.first_control + j)[i].coords * basis.weights[0][j]).sum()
        };
        Curve { knots: self.u.clone(), control: (0..self.u.control_count()).map(|i| blend(i).into()).collect() }
    }

    /// The curve along v at a constant `u`.
    pub fn curve_at_u(&self, u: f64) -> Curve {
        let basis = self.u.basis::<1>(u);
        let blend = |j: usize| -> Vector {
            let row = &self.row(j)[basis.first_control..][..=self.u.degree()];
            row.iter().zip(basis.weights[0]).map(|(c, w)| c.coords * w).sum()
        };
        Curve { knots: self.v.clone(), control: (0..self.v.control_count()).map(|j| blend(j).into()).collect() }
    }

    /// The curve along one of the four edges, running the way its parameter increases.
    pub fn border(&self, border: Border) -> Curve {
        match border {
            Border::UStart => self.curve_at_u(self.u.start()),
            Border::UEnd => self.curve_at_u(self.u.end()),
            Border::VStart => self.curve_at_v(self.v.start()),
            Border::VEnd => self.curve_at_v(self.v.end()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{assert_near, assert_same_point, ellipse, surface_of};

    #[test]
    fn every_way_of_evaluating_a_polynomial_gives_its_derivatives() {
        let surface = surface_of(3, |u, v| Point::new(u, v, u.powi(3) * v * v));
        let (u, v) = (0.4, 0.9);
        let check = |uv: Uv, jet: &SurfaceJet| {
            let found = [jet.point.z, jet.du.z, jet.dv.z, jet.duu.z, jet.duv.z, jet.dvv.z];
            let exact = [
                u * u * u * v * v,
                3.0 * u * u * v * v,
                2.0 * u * u * u * v,
                6.0 * u * v * v,
                6.0 * u * u * v,
                2.0 * u * u * u,
            ];
            found.into_iter().zip(exact).for_each(|(found, exact)| assert_near(found, exact, 1e-12));
            for point in [surface.point(uv), surface.points(&[u], &[v])[0], surface.curve_at_u(u).point(v)] {
                assert_same_point(point, jet.point, 1e-14);
            }
        };
        check(Uv::new(u, v), &surface.jet(Uv::new(u, v)));
        surface.for_each_jet(&[u], &[v], check);
    }

    #[test]
    fn a_ruled_surface_needs_curves_on_the_same_knots() {
        let on = |knot: f64| Curve::bezier(ellipse(1.0, 1.0, 4)).unwrap().insert_knot(knot).unwrap();
        assert_eq!(Surface::ruled(&on(0.3), &on(0.6)), Err(SplineError::Knots));
        assert_eq!(Surface::ruled(&on(0.3), &on(0.3)).unwrap().border(Border::VEnd), on(0.3));
    }
}
