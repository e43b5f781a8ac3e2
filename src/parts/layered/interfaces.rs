//! Interfaces from the points of their sections, brought onto common knots.

use rayon::prelude::*;

use super::reach::{Planes, Reach};
use crate::error::Result;
use crate::model::Finding;
use crate::parts::tube::Tube;
use crate::spline::spacing::insert;
use crate::spline::{Curve, Interpolation, Locator, Point, Scheme, Surface, Uv};

/// An interface that covers part of the length drops to the one below within this share of it.
const DROP: f64 = 1e-3;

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

    let (locator, share) = (Locator::new(&inner), |k: u32| (f64::from(k) + 0.5) / 5.0);
    let height = |k: u32| {
        let point = outer.point(Uv::new(outer.u().at_fraction(share(k % 5)), outer.v().at_fraction(share(k / 5))));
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

pub fn surfaces(tubes: &[Tube]) -> Result<Vec<Surface>> {
    let first = &tubes[0];
    if let Some(us) = first.us() {
        let (along, across) = (first.along_rows(us), Interpolation::open(Scheme::Cubic, first.vs()));
        let is_same_net = |tube: &Tube| {
            tube.rows.len() == first.rows.len() && tube.rows.iter().all(|row| row.len() == first.rows[0].len())
        };
        if tubes.iter().all(is_same_net) {
            let through = |tube: &Tube| {
                Ok(along.surface(&across, &tube.rows.iter().map(|row| tube.whole(row)).collect::<Vec<_>>())?)
            };
            let surfaces = tubes.par_iter().map(through).collect::<Result<Vec<_>>>()?;
            if surfaces.windows(2).all(|pair| lies_on_normals(&pair[0], &pair[1])) {
                return Ok(surfaces);
            }
        }
    }
    resampled(tubes)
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

/// Each node of an interface is the point of its own section that lies nearest to the node below.
fn resampled(tubes: &[Tube]) -> Result<Vec<Surface>> {
    let own = tubes.par_iter().map(Tube::surface).collect::<Result<Vec<_>>>()?;
    let (base, whole) = (&own[0], own[0].v().end());
    let most = |count: fn(&Surface) -> usize| own.iter().map(count).max().unwrap_or(0);
    let us = base.u().subdivided(1, (2 * most(|surface| surface.u().control_count())).min(400));
    let mut vs = base.v().subdivided(1, (3 * most(|surface| surface.v().control_count())).min(400));
    let planes = Planes::new(base)?;
    let reaches = own.iter().map(|surface| Reach::new(surface, &planes)).collect::<Result<Vec<_>>>()?;
    for [from, to] in reaches.iter().map(|reach| reach.range) {
        insert(
            &mut vs,
            (0..5).flat_map(|k| [from - f64::from(k) * DROP * whole, to + f64::from(k) * DROP * whole]),
            0.2 * DROP * whole,
        );
    }
    let (along, across) = (tubes[0].along_rows(us), Interpolation::open(Scheme::Cubic, vs));
    let row_of = |surface: &Surface, v: f64| {
        let curve = surface.curve_at_v(v);
        along.nodes.iter().map(|&u| curve.point(u)).collect::<Vec<_>>()
    };
    let mut surfaces =
        vec![along.surface(&across, &across.nodes.iter().map(|&v| row_of(base, v)).collect::<Vec<_>>())?];
    for reach in &reaches[1..] {
        let below = &surfaces[surfaces.len() - 1];
        // Beyond its ends an interface keeps its last thickness, which the spline can follow without ringing.
        let row = |&v: &f64| {
            let within = v.clamp(reach.range[0], reach.range[1]);
            let (under, section) = (row_of(below, within), reach.section(within, &planes));
            let rises =
                nearest_row(&section, &under, &along).into_iter().zip(&under).map(|(point, under)| point - under);
            row_of(below, v).iter().zip(rises).map(|(point, rise)| point + rise).collect::<Vec<_>>()
        };
        let whole_length = along.surface(&across, &across.nodes.par_iter().map(row).collect::<Vec<_>>())?;
        let (sites, width) = (below.v().sites(), below.u().control_count());
        let covered = reach.range[0] - 1.5 * DROP * whole..=reach.range[1] + 1.5 * DROP * whole;
        let control = (0..below.control().len())
            .map(|k| if covered.contains(&sites[k / width]) { &whole_length } else { below }.control()[k]);
        surfaces.push(below.with_control(control.collect())?);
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
