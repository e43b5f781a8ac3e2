//! From patches to a shell: their borders are cut at every vertex that lies on them, and equal stretches become one edge.

use super::{BoundarySurface, Edge, Face, Shell};
use crate::error::Result;
use crate::geometry::{Border, Bounds, Curve, Point};

/// The outer one first, and anticlockwise. A border that is a point is left out.
fn wires(sheet: &BoundarySurface, tolerance: f64) -> Vec<Vec<Curve>> {
    let mut loops = match sheet {
        BoundarySurface::Plane { rim, .. } => vec![vec![rim.clone()]],
        BoundarySurface::Trimmed { loops, .. } => loops.clone(),
        BoundarySurface::Spline(surface) => {
            let [left, right, bottom, top] = Border::ALL.map(|border| surface.border(border));
            vec![vec![bottom, right, top.reversed(), left.reversed()]]
        }
    };
    loops.iter_mut().for_each(|borders| borders.retain(|curve| hull(curve).diagonal() > tolerance));
    loops
}

fn hull(curve: &Curve) -> Bounds {
    curve.control().iter().copied().collect()
}

fn ends(curve: &Curve) -> [Point; 2] {
    [curve.control()[0], curve.control()[curve.control().len() - 1]]
}

/// The parameter at which it passes through a point.
fn passing(curve: &Curve, point: Point, tolerance: f64) -> Option<f64> {
    let t = (hull(curve).distance_squared(point) <= tolerance * tolerance).then(|| curve.closest(point))?;
    // On a knot if it can be, so that no span becomes a sliver.
    let knot = curve.knots().breaks().into_iter().min_by(|a, b| (a - t).abs().total_cmp(&(b - t).abs()));
    knot.into_iter().chain([t]).find(|&t| (curve.point(t) - point).norm() <= tolerance)
}

pub fn shell(patches: Vec<BoundarySurface>, tolerance: f64) -> Result<Shell> {
    let wires: Vec<Vec<Vec<Curve>>> = patches.iter().map(|sheet| wires(sheet, tolerance)).collect();
    let mut vertices: Vec<Point> = Vec::new();
    for end in wires.iter().flatten().flatten().flat_map(ends) {
        vertices.extend(vertices.iter().all(|known| (known - end).norm() > tolerance).then_some(end));
    }
    let nearest = |point: Point| {
        (0..vertices.len())
            .min_by(|&a, &b| (vertices[a] - point).norm().total_cmp(&(vertices[b] - point).norm()))
            .unwrap_or(0)
    };
    let (mut edges, mut uses) = (Vec::<Edge>::new(), Vec::<[usize; 2]>::new());
    let mut sewn = |borders: Vec<Curve>| {
        let mut rim = Vec::new();
        for border in borders {
            let [first, last] = ends(&border).map(nearest);
            let others = (0..vertices.len()).filter(|vertex| ![first, last].contains(vertex));
            let mut stops: Vec<(f64, usize)> =
                others.filter_map(|vertex| Some((passing(&border, vertices[vertex], tolerance)?, vertex))).collect();
            stops.extend([(border.knots().start(), first), (border.knots().end(), last)]);
            stops.sort_by(|a, b| a.0.total_cmp(&b.0));
            for pair in stops.windows(2).filter(|pair| pair[0].0 < pair[1].0) {
                let (curve, [from, to]) = (border.portion([pair[0].0, pair[1].0])?, [pair[0].1, pair[1].1]);
                let is_along = |edge: &Edge| {
                    [0.3, 0.5, 0.7].iter().all(|&fraction| {
                        passing(&edge.curve, curve.point(curve.knots().at_fraction(fraction)), 10.0 * tolerance)
                            .is_some()
                    })
                };
                let is_free = |k: usize| uses[k] == [1, 0] && edges[k].ends == [to, from];
                match (0..edges.len()).find(|&k| is_free(k) && is_along(&edges[k])) {
                    Some(known) => {
                        uses[known][1] += 1;
                        rim.push((known, false));
                    }
                    None => {
                        rim.push((edges.len(), true));
                        edges.push(Edge { curve, ends: [from, to] });
                        uses.push([1, 0]);
                    }
                }
            }
        }
        Ok(rim)
    };
    let face = |(sheet, loops): (BoundarySurface, Vec<Vec<Curve>>)| {
        Ok(Face { surface: sheet, wires: loops.into_iter().map(&mut sewn).collect::<Result<_>>()? })
    };
    let faces = patches.into_iter().zip(wires).map(face).collect::<Result<_>>()?;
    Ok(Shell { vertices, edges, faces, is_closed: uses.iter().all(|own| *own == [1, 1]) })
}
