//! Cross-sections as closed cubic splines on common knots, so that their control points can be blended.
//!
//! u runs anticlockwise from 0 at +x to 1.

use super::pieces::Accuracy;
use super::rectangle::{CornerKnots, MAX_SPAN, RoundedRectangle};
use super::section::ExactSection;
use super::spec::SectionShape;
use crate::error::Result;
use crate::geometry::Curve;
use crate::geometry::spacing::{insert, midpoints};
use crate::parts::common::Tables;

/// Refinement stops once there are more nodes than this.
const MAX_NODES: usize = 1200;
/// The largest number of times that a span is halved.
const MAX_HALVINGS: usize = 12;
/// A span is halved if it deviates by more than this fraction of the tolerance. That leaves a margin for the points
/// between the samples, and for the sweep.
const TOLERANCE_FRACTION: f64 = 0.4;

/// A spline for each shape, and the largest distance of any from its shape. `x_sign` is −1 to mirror them.
///
/// The distance is within the tolerance unless the limits on refinement were reached, or noisy points were smoothed.
pub fn section_curves(
    shapes: &[&SectionShape],
    tables: &Tables,
    accuracy: Accuracy,
    x_sign: f64,
) -> Result<(Vec<Curve>, f64)> {
    let sections =
        shapes.iter().map(|shape| ExactSection::new(shape, tables, accuracy, x_sign)).collect::<Result<Vec<_>>>()?;
    let rectangles: Vec<RoundedRectangle> = sections.iter().filter_map(|section| section.rectangle).collect();
    let corner_knots = CornerKnots::new(&rectangles, accuracy.tolerance);
    let nodes = refine(corner_knots.nodes.clone(), &sections, accuracy.tolerance)?;
    let fit = |section: &ExactSection| match section.rectangle {
        Some(rectangle) => Ok(Curve::closed(&corner_knots.nodes, &corner_knots.control(rectangle))?.resampled(&nodes)?),
        None => section.spline(&nodes),
    };
    let curves = sections.iter().map(fit).collect::<Result<Vec<_>>>()?;
    let deviation = |(curve, section): (&Curve, &ExactSection)| {
        curve.max_distance(&section.check_points, 2.0 * accuracy.for_points(&section.check_points))
    };
    let max_deviation = curves.iter().zip(&sections).map(deviation).fold(0.0, f64::max);
    Ok((curves, max_deviation))
}

/// Halves the spans between `nodes` that are too long, or on which a spline misses its section.
fn refine(mut nodes: Vec<f64>, sections: &[ExactSection], tolerance: f64) -> Result<Vec<f64>> {
    for _ in 0..MAX_HALVINGS {
        let mut is_coarse: Vec<bool> = nodes.windows(2).map(|span| span[1] - span[0] > 1.001 * MAX_SPAN).collect();
        for section in sections.iter().filter(|section| section.rectangle.is_none()) {
            let curve = section.spline(&nodes)?;
            let misses = |u: f64| {
                let point = section.at(u);
                (curve.point(curve.project(point, u)) - point).norm() > TOLERANCE_FRACTION * tolerance
            };
            for (span, is_coarse) in nodes.windows(2).zip(&mut is_coarse) {
                let samples = [0.0, 0.25, 0.5, 0.75, 1.0].map(|fraction| span[0] + (span[1] - span[0]) * fraction);
                *is_coarse |= samples.into_iter().any(misses);
            }
        }
        if !is_coarse.contains(&true) || nodes.len() > MAX_NODES {
            break;
        }
        let new_nodes: Vec<f64> = midpoints(&nodes)
            .into_iter()
            .zip(is_coarse)
            .filter_map(|(middle, is_coarse)| is_coarse.then_some(middle))
            .collect();
        insert(&mut nodes, new_nodes, 1e-9);
    }
    Ok(nodes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unlike_sections_share_their_knots_and_keep_the_tolerance() {
        let ellipse = SectionShape::Ellipse { width: 80.0, height: 20.0 };
        let rectangle = SectionShape::Rectangle { width: 60.0, height: 40.0, radius: 8.0 };
        for tolerance in [1e-1, 1e-2, 1e-3] {
            let accuracy = Accuracy { tolerance, is_stated: true };
            let (curves, deviation) = section_curves(&[&ellipse, &rectangle], &Tables::new(), accuracy, 1.0).unwrap();
            assert_eq!(curves[0].knots(), curves[1].knots());
            assert!(deviation <= tolerance, "{deviation} at {tolerance}");
        }
    }
}
