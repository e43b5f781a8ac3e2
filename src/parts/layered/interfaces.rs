//! Interfaces from the points of their sections, brought onto common knots.

use rayon::prelude::*;

use super::correspondence::{self, Planes, Reach};
use crate::error::Result;
use crate::geometry::spacing::insert;
use crate::geometry::{Border, Curve, Interpolation, Point, Scheme, Surface, SurfaceLocator, Uv};
use crate::model::Finding;
use crate::parts::common::Tube;

/// An interface that covers part of the length drops to its neighbour over three spans of this share of it.
const DROP: f64 = 4e-4;

/// Puts the tubes in order from the inside out, all running the same way.
pub fn arrange(tubes: &mut [Tube], findings: &mut Vec<Finding>) -> Result<()> {
    if let Some(odd) = tubes.iter().find(|tube| tube.is_closed != tubes[0].is_closed) {
        return Err(odd.place.error(
            "some interfaces close round the body, and the one that starts here differs",
            "Give every section once round, or none.",
        ));
    }
    let [inner, outer] = [&tubes[0], &tubes[tubes.len() - 1]].map(|tube| tube.surface());
    let (inner, outer) = (inner?, outer?);

    let (locator, fraction) = (SurfaceLocator::new(&inner), |k: u32| (f64::from(k) + 0.5) / 5.0);
    let height = |k: u32| {
        let point =
            outer.point(Uv::new(outer.u().at_fraction(fraction(k % 5)), outer.v().at_fraction(fraction(k / 5))));
        let foot = locator.closest(point);
        (point - foot.point).dot(&inner.shape(foot.uv).normal)
    };
    let is_inside_out = (0..25).map(height).sum::<f64>() < 0.0;
    if tubes[0].is_closed && is_inside_out {
        tubes.reverse();
        findings.push(Finding::repair("the interfaces are listed from the outside in; layers count from the inside"));
    } else if !tubes[0].is_closed {
        let mut first = tubes[0].rows[0].clone();
        if is_inside_out {
            first.reverse();
        }
        tubes.iter_mut().for_each(|tube| tube.align_ends(Some(&first)));
    }
    Ok(())
}

/// With the index of the one whose v they share: the innermost that covers the whole length.
pub fn surfaces(tubes: &[Tube]) -> Result<(Vec<Surface>, usize)> {
    let first = &tubes[0];
    let is_same_net = |tube: &Tube| {
        tube.us().is_some() && (tube.rows.len(), tube.rows[0].len()) == (first.rows.len(), first.rows[0].len())
    };
    if let Some(us) = first.us().filter(|_| tubes.iter().all(is_same_net)) {
        let surfaces = tubes.par_iter().map(|tube| tube.surface_like(first, &us)).collect::<Result<Vec<_>>>()?;
        if surfaces.windows(2).all(|pair| lies_on_normals(&pair[0], &pair[1])) {
            return Ok((surfaces, 0));
        }
    }
    let own = tubes.par_iter().map(Tube::surface).collect::<Result<Vec<_>>>()?;
    let longest = SurfaceLocator::new(own.iter().max_by(|a, b| a.v().end().total_cmp(&b.v().end())).unwrap_or(&own[0]));
    let base = own
        .iter()
        .position(|surface| !correspondence::stops_short(surface, &longest, [Border::VStart, Border::VEnd]))
        .unwrap_or(0);
    let locators: Vec<SurfaceLocator> = own.iter().filter(|_| !first.is_closed).map(SurfaceLocator::new).collect();
    let is_narrower = |(k, other): (usize, usize)| {
        correspondence::stops_short(&own[k], &locators[other], [Border::UStart, Border::UEnd]).then_some(k)
    };
    if let Some(k) = (1..locators.len()).flat_map(|k| [(k, k - 1), (k - 1, k)]).find_map(is_narrower) {
        let remedy = "Give it the whole width, with the points of its neighbour where the layer has ended.";
        return Err(tubes[k]
            .place
            .error("the interface that starts here covers only part of the panel's width", remedy));
    }
    Ok((resampled(&own, base, first)?, base))
}

/// Whether each node of `outer` lies over that of `inner`, more than beside it.
fn lies_on_normals(inner: &Surface, outer: &Surface) -> bool {
    let (us, vs) = (inner.u().breaks(), inner.v().breaks());
    let (mut across, mut along) = (0.0, 0.0);
    for (below, above) in inner.shapes(&us, &vs).iter().zip(outer.shapes(&us, &vs)) {
        across += (above.point - below.point).dot(&below.normal).abs();
        along += (above.point - below.point).cross(&below.normal).norm();
    }
    along <= across
}

/// Outward and inward from the interface at `base`, each node is the point of its own section that lies nearest to
/// the node of the interface before.
fn resampled(own: &[Surface], base: usize, like: &Tube) -> Result<Vec<Surface>> {
    let (planes, whole) = (Planes::new(&own[base])?, own[base].v().end());
    let most = |count: fn(&Surface) -> usize| own.iter().map(count).max().unwrap_or(0);
    let us = own[base].u().subdivided(1, (2 * most(|surface| surface.u().control_count())).min(400));
    let mut vs = own[base].v().subdivided(1, (3 * most(|surface| surface.v().control_count())).min(400));
    let reaches = own.iter().map(|surface| Reach::new(surface, &planes)).collect::<Result<Vec<_>>>()?;
    for [from, to] in reaches.iter().map(|reach| reach.range) {
        insert(
            &mut vs,
            (0..5).flat_map(|k| [from - f64::from(k) * DROP * whole, to + f64::from(k) * DROP * whole]),
            0.2 * DROP * whole,
        );
    }
    let (along, across) = (like.along_rows(us), Interpolation::open(Scheme::Cubic, vs));
    let row_of = |surface: &Surface, v: f64| {
        let curve = surface.curve_at_v(v);
        along.nodes.iter().map(|&u| curve.point(u)).collect::<Vec<_>>()
    };
    let next = |before: &Surface, reach: &Reach| -> Result<Surface> {
        // Beyond its ends an interface keeps its last thickness, which the spline can follow without ringing.
        let row = |&v: &f64| {
            let within = v.clamp(reach.range[0], reach.range[1]);
            let under = row_of(before, within);
            let rises = nearest_row(&reach.section(within, &planes), &under, &along)
                .into_iter()
                .zip(&under)
                .map(|(point, under)| point - under);
            row_of(before, v).iter().zip(rises).map(|(point, rise)| point + rise).collect::<Vec<_>>()
        };
        let whole_length = along.surface(&across, &across.nodes.par_iter().map(row).collect::<Vec<_>>())?;
        let (sites, width) = (before.v().sites(), before.u().control_count());
        let covered = reach.range[0] - 1.5 * DROP * whole..=reach.range[1] + 1.5 * DROP * whole;
        let control = (0..before.control().len())
            .map(|k| if covered.contains(&sites[k / width]) { &whole_length } else { before }.control()[k]);
        Ok(before.with_control(control.collect())?)
    };
    let mut surfaces =
        vec![along.surface(&across, &across.nodes.iter().map(|&v| row_of(&own[base], v)).collect::<Vec<_>>())?];
    for reach in reaches[..base].iter().rev() {
        surfaces.insert(0, next(&surfaces[0], reach)?);
    }
    for reach in &reaches[base + 1..] {
        surfaces.push(next(&surfaces[surfaces.len() - 1], reach)?);
    }
    Ok(surfaces)
}

/// Where the nearest points would not run once along the section in order, they are spread in proportion.
fn nearest_row(section: &Curve, under: &[Point], along: &Interpolation) -> Vec<Point> {
    let mut us: Vec<f64> = under.iter().map(|&point| section.closest(point)).collect();
    let (start, last) = (if along.periodic { us[0] } else { 0.0 }, us.len() - 1);
    us.iter_mut().filter(|_| along.periodic).for_each(|u| *u = (*u - start).rem_euclid(1.0));
    (us[0], us[last]) = (0.0, 1.0);
    let is_even = us
        .windows(2)
        .zip(along.nodes.windows(2))
        .all(|(own, node)| (0.2..5.0).contains(&((own[1] - own[0]) / (node[1] - node[0]))));
    let at = |&u: &f64| section.point(if along.periodic { (u % 1.0 + start) % 1.0 } else { u });
    if is_even { &us } else { &along.nodes }.iter().map(at).collect()
}
