//! Interfaces that are given by the points of their sections, brought onto common knots.
//!
//! On common knots, equal parameters mean points that lie over one another, so the interfaces make one spline volume.

use rayon::prelude::*;

use super::correspondence::{self, Coverage, SectionPlanes};
use crate::error::Result;
use crate::geometry::spacing::insert;
use crate::geometry::{Border, Curve, Interpolation, Point, Scheme, Surface, SurfaceLocator, Uv};
use crate::model::Finding;
use crate::parts::common::surfaces::{Loft, align_open_rows};

/// An interface that covers part of the length drops onto its neighbour over three spans, each this fraction of the
/// length.
const DROP_SPAN: f64 = 4e-4;
/// Resampling adds spans only up to this number, in each direction.
const MAX_SPANS: usize = 400;

/// Makes the normals of all interfaces point from the first toward the last. If they do not, the list of closed
/// interfaces is reversed, and open interfaces are turned over.
pub fn orient(lofts: &mut [Loft], findings: &mut Vec<Finding>) -> Result<()> {
    if let Some(odd) = lofts.iter().find(|loft| loft.is_closed != lofts[0].is_closed) {
        return Err(odd.place.error(
            "some interfaces close round the body, and the one that starts here differs",
            "Give every section once round, or none.",
        ));
    }
    let is_inside_out = lies_below(&lofts[lofts.len() - 1].surface()?, &lofts[0].surface()?);
    if lofts[0].is_closed && is_inside_out {
        lofts.reverse();
        findings.push(Finding::repair("the interfaces are listed from the outside in; layers count from the inside"));
    } else if !lofts[0].is_closed {
        let mut first = lofts[0].rows[0].clone();
        if is_inside_out {
            first.reverse();
        }
        lofts.iter_mut().for_each(|loft| align_open_rows(&mut loft.rows, Some(&first)));
    }
    Ok(())
}

/// Whether `outer` lies, on the mean of 5 by 5 samples, behind the normals of `inner`.
fn lies_below(outer: &Surface, inner: &Surface) -> bool {
    let locator = SurfaceLocator::new(inner);
    let fraction = |k: u32| (f64::from(k) + 0.5) / 5.0;
    let height = |k: u32| {
        let point =
            outer.point(Uv::new(outer.u().at_fraction(fraction(k % 5)), outer.v().at_fraction(fraction(k / 5))));
        let projection = locator.closest(point);
        (point - projection.point).dot(&inner.shape(projection.uv).normal)
    };
    (0..25).map(height).sum::<f64>() < 0.0
}

/// The surfaces of the interfaces on common knots, and the index of the base: the innermost that covers the whole
/// length, whose v they all take.
///
/// They pass through their points if those already lie over one another, and are otherwise resampled. Fails if an open
/// interface covers only part of the width.
pub fn on_common_knots(lofts: &[Loft]) -> Result<(Vec<Surface>, usize)> {
    let first = &lofts[0];
    let is_same_net = |loft: &Loft| {
        loft.column_parameters().is_some()
            && (loft.rows.len(), loft.rows[0].len()) == (first.rows.len(), first.rows[0].len())
    };
    if let Some(us) = first.column_parameters().filter(|_| lofts.iter().all(is_same_net)) {
        let surfaces = lofts.par_iter().map(|loft| loft.surface_like(first, &us)).collect::<Result<Vec<_>>>()?;
        if surfaces.windows(2).all(|pair| lies_on_normals(&pair[0], &pair[1])) {
            return Ok((surfaces, 0));
        }
    }
    let originals = lofts.par_iter().map(Loft::surface).collect::<Result<Vec<_>>>()?;
    let longest = SurfaceLocator::new(
        originals.iter().max_by(|a, b| a.v().end().total_cmp(&b.v().end())).unwrap_or(&originals[0]),
    );
    let base = originals
        .iter()
        .position(|surface| !correspondence::stops_short(surface, &longest, [Border::VStart, Border::VEnd]))
        .unwrap_or(0);
    if !first.is_closed {
        check_widths(lofts, &originals)?;
    }
    Ok((resample(&originals, base, first)?, base))
}

/// Refuses an open interface that is narrower than one of its neighbours. `surfaces` are those of the `lofts`.
fn check_widths(lofts: &[Loft], surfaces: &[Surface]) -> Result<()> {
    let locators: Vec<SurfaceLocator> = surfaces.iter().map(SurfaceLocator::new).collect();
    for (k, neighbour) in (1..surfaces.len()).flat_map(|k| [(k, k - 1), (k - 1, k)]) {
        if correspondence::stops_short(&surfaces[k], &locators[neighbour], [Border::UStart, Border::UEnd]) {
            return Err(lofts[k].place.error(
                "the interface that starts here covers only part of the panel's width",
                "Give it the whole width, with the points of its neighbour where the layer has ended.",
            ));
        }
    }
    Ok(())
}

/// Whether the nodes of `outer` lie over those of `inner` more than they lie beside them.
fn lies_on_normals(inner: &Surface, outer: &Surface) -> bool {
    let (us, vs) = (inner.u().breaks(), inner.v().breaks());
    let (mut normal_distance, mut tangential_distance) = (0.0, 0.0);
    for (below, above) in inner.shapes(&us, &vs).iter().zip(outer.shapes(&us, &vs)) {
        normal_distance += (above.point - below.point).dot(&below.normal).abs();
        tangential_distance += (above.point - below.point).cross(&below.normal).norm();
    }
    tangential_distance <= normal_distance
}

/// Resamples the interfaces outward and inward from the one at the index `base`.
///
/// Each node is the point of its own section that lies nearest to the same node of the interface before. `like` says
/// whether the rows are closed.
fn resample(originals: &[Surface], base: usize, like: &Loft) -> Result<Vec<Surface>> {
    let planes = SectionPlanes::new(&originals[base])?;
    let length = originals[base].v().end();
    let coverages = originals.iter().map(|surface| Coverage::new(surface, &planes)).collect::<Result<Vec<_>>>()?;
    let [us, vs] = common_nodes(originals, base, &coverages);
    let along = like.row_interpolation(us);
    let across = Interpolation::open(Scheme::Cubic, vs);
    let row_of = |surface: &Surface, v: f64| {
        let curve = surface.curve_at_v(v);
        along.nodes.iter().map(|&u| curve.point(u)).collect::<Vec<_>>()
    };
    let next_interface = |before: &Surface, coverage: &Coverage| -> Result<Surface> {
        // Beyond its ends an interface keeps its last thickness, which the spline can follow without oscillating.
        let row = |&v: &f64| {
            let covered_v = v.clamp(coverage.range[0], coverage.range[1]);
            let under = row_of(before, covered_v);
            let offsets = nearest_row(&coverage.section(covered_v, &planes), &under, &along)
                .into_iter()
                .zip(&under)
                .map(|(point, under)| point - under);
            row_of(before, v).iter().zip(offsets).map(|(point, offset)| point + offset).collect::<Vec<_>>()
        };
        let extended = along.surface(&across, &across.nodes.par_iter().map(row).collect::<Vec<_>>())?;
        // The control points there then go back onto the interface before, so that the layer has no thickness.
        let control_vs = before.v().greville_abscissae();
        let width = before.u().control_count();
        let covered = coverage.range[0] - 1.5 * DROP_SPAN * length..=coverage.range[1] + 1.5 * DROP_SPAN * length;
        let control = (0..before.control().len())
            .map(|k| if covered.contains(&control_vs[k / width]) { &extended } else { before }.control()[k]);
        Ok(before.with_control(control.collect())?)
    };
    let mut surfaces =
        vec![along.surface(&across, &across.nodes.iter().map(|&v| row_of(&originals[base], v)).collect::<Vec<_>>())?];
    for coverage in coverages[..base].iter().rev() {
        surfaces.insert(0, next_interface(&surfaces[0], coverage)?);
    }
    for coverage in &coverages[base + 1..] {
        surfaces.push(next_interface(&surfaces[surfaces.len() - 1], coverage)?);
    }
    Ok(surfaces)
}

/// The nodes of u and of v: the base's own, subdivided to resolve every interface, and more where an interface ends.
fn common_nodes(originals: &[Surface], base: usize, coverages: &[Coverage]) -> [Vec<f64>; 2] {
    let columns = originals.iter().map(|surface| surface.u().control_count()).max().unwrap_or(0);
    let rows = originals.iter().map(|surface| surface.v().control_count()).max().unwrap_or(0);
    let us = originals[base].u().subdivided(1, (2 * columns).min(MAX_SPANS));
    let mut vs = originals[base].v().subdivided(1, (3 * rows).min(MAX_SPANS));
    let length = originals[base].v().end();
    for [from, to] in coverages.iter().map(|coverage| coverage.range) {
        let distances = (0..5).map(|k| f64::from(k) * DROP_SPAN * length);
        insert(&mut vs, distances.flat_map(|beyond| [from - beyond, to + beyond]), 0.2 * DROP_SPAN * length);
    }
    [us, vs]
}

/// The points of `section`, whose parameter runs from 0 to 1, that lie nearest to the points `under` it.
///
/// If those would bunch up or run backward, the points at the nodes of `along` are taken instead.
fn nearest_row(section: &Curve, under: &[Point], along: &Interpolation) -> Vec<Point> {
    let mut us: Vec<f64> = under.iter().map(|&point| section.closest(point)).collect();
    let start = if along.periodic { us[0] } else { 0.0 };
    let last = us.len() - 1;
    us.iter_mut().filter(|_| along.periodic).for_each(|u| *u = (*u - start).rem_euclid(1.0));
    (us[0], us[last]) = (0.0, 1.0);
    // No span may be more than five times longer or shorter than that of the nodes.
    let is_even = us
        .windows(2)
        .zip(along.nodes.windows(2))
        .all(|(found, nodes)| (0.2..5.0).contains(&((found[1] - found[0]) / (nodes[1] - nodes[0]))));
    let at = |&u: &f64| section.point(if along.periodic { (u % 1.0 + start) % 1.0 } else { u });
    if is_even { &us } else { &along.nodes }.iter().map(at).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_points_on_a_concentric_circle_lie_on_the_same_radii() {
        let along = Interpolation::periodic(Scheme::Cubic, (0..=32).map(|k| f64::from(k) / 32.0).collect());
        let circle = |radius: f64, start: f64| -> Vec<Point> {
            let angles = along.nodes.iter().map(|u| std::f64::consts::TAU * (u % 1.0) + start);
            angles.map(|angle| Point::new(angle.cos(), angle.sin(), 0.0) * radius).collect()
        };
        let under = circle(1.0, 0.0);
        let row = nearest_row(&along.curve(&circle(1.1, 2.0)).unwrap(), &under, &along);
        assert!(row.iter().zip(&under).all(|(point, under)| (point - under * 1.1).norm() < 1e-4));
    }
}
