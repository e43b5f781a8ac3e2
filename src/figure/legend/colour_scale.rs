//! The mapping from a field's values to colours, with the range and the ticks of its legend.

use super::colour_map::ColourRamp;
use crate::analysis::fields::{Domain, Field, FieldKind, Sample, Sampler, default_range};
use crate::figure::canvas::Rgb;
use crate::figure::layers::Arrangement;
use crate::figure::shown_part::ShownPart;
use crate::scene::{ColourMap, Range, View};
use crate::text::round_up;

/// The range is chosen from about this many nodes of a layered body, so that peeling it stays quick.
const MAX_LAYER_SAMPLES: f64 = 20_000.0;

/// The mapping from a field's values to colours in one picture.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ColourScale {
    pub field: &'static Field,
    pub range: Range,
    pub is_logarithmic: bool,
    /// Whether some values are estimated from a triangle mesh, and not computed from a spline.
    pub is_estimated: bool,
    pub ramp: ColourRamp,
    /// Whether any value lies below the range, and whether any lies above it.
    pub clips: [bool; 2],
    /// The name and the value of a limit that the legend marks, such as the friction on a scale of slippage.
    pub limit: Option<(&'static str, f64)>,
}

impl ColourScale {
    /// The scale for the view's overlay. `None` if that is no scalar field, or has no value on what is shown.
    ///
    /// `bodies` has an entry for each of `shown_parts`.
    pub fn new(shown_parts: &[ShownPart], bodies: &[Option<Arrangement>], view: &View) -> Option<Self> {
        let field = view.overlay.scalar_field()?;
        let mut samples: Vec<(f64, f64)> = Vec::new();
        for (shown_part, body) in shown_parts.iter().zip(bodies) {
            let sampler = Sampler::new(field, &view.parameters, &shown_part.part);
            sample_faces(shown_part, &sampler, &mut samples);
            if let Some(body) = body.as_ref().filter(|_| field.domain.covers_layers()) {
                sample_layers(body, &sampler, &mut samples);
            }
        }
        samples.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let (min, max) = (samples.first()?.0, samples.last()?.0);

        let parts = || shown_parts.iter().map(|shown_part| &*shown_part.part);
        let taped_layers =
            bodies.iter().flatten().flat_map(|body| body.taped().map(|number| &body.mesh.body.layers[number - 1]));
        let limit = match field.kind {
            FieldKind::Deviation { tolerance } => parts().filter_map(tolerance).reduce(f64::max),
            FieldKind::Limited { limit, .. } => taped_layers.filter_map(limit).reduce(f64::min),
            _ => None,
        };
        let size = parts().map(|part| part.size()).fold(0.0, f64::max);
        let range = view.range.unwrap_or_else(|| default_range(field, &samples, size, limit));
        let default_map = if field.kind.is_diverging() { ColourMap::BlueRed } else { ColourMap::Viridis };
        Some(Self {
            field,
            range,
            is_logarithmic: field.kind.spans_decades() && range.min > 0.0 && range.max >= 10.0 * range.min,
            is_estimated: field.domain == Domain::Shape && parts().any(|part| part.mesh().is_some()),
            ramp: ColourRamp::new(view.colours.unwrap_or(default_map)),
            clips: [min < range.min, max > range.max],
            limit: if let FieldKind::Limited { name, .. } = field.kind { Some(name).zip(limit) } else { None },
        })
    }

    /// Where a value lies along the legend: 0 at the lower end of the range and 1 at the upper.
    pub fn fraction(&self, value: f64) -> f64 {
        let [value, min, max] =
            [value, self.range.min, self.range.max].map(|x| if self.is_logarithmic { x.ln() } else { x });
        (value - min) / (max - min)
    }

    /// The colour of a value. A value outside the range has the colour of the nearer end.
    pub fn colour(&self, value: f64) -> Rgb {
        // The logarithm of a negative value is NaN, which `max` turns into the lower end.
        self.ramp.at(self.fraction(value).max(0.0))
    }

    /// Round values within the range, in increasing order.
    pub fn ticks(&self) -> Vec<f64> {
        let Range { min, max } = self.range;
        let candidates: Vec<f64> = if self.is_logarithmic {
            let leading_digits: &[f64] = if max > 2e3 * min { &[1.0] } else { &[1.0, 2.0, 5.0] };
            let decades_per_tick = ((max / min).log10() / 10.0).ceil().min(100.0) as usize;
            let decades = (min.log10().floor() as i32..=max.log10().ceil() as i32).step_by(decades_per_tick);
            decades.flat_map(|decade| leading_digits.iter().map(move |digit| digit * 10f64.powi(decade))).collect()
        } else {
            // Angles up to a right angle are read in steps of 15° or 30°.
            let is_right_angle = max == 90.0 && (min == 0.0 || min == -90.0);
            let step = if is_right_angle { (max - min) / 6.0 } else { round_up((max - min) / 8.0) };
            (0..=10).map(|k| ((min / step).floor() + f64::from(k)) * step).collect()
        };
        candidates.into_iter().filter(|&tick| (-1e-9..=1.0 + 1e-9).contains(&self.fraction(tick))).collect()
    }
}

/// Adds the value and the area of each vertex of a part's faces.
///
/// A field of the local shape is evaluated here, so that its legend never waits. A slow one counts once it is sampled.
fn sample_faces(shown_part: &ShownPart, sampler: &Sampler, samples: &mut Vec<(f64, f64)>) {
    for (face, stored) in shown_part.faces.iter().zip(&shown_part.values) {
        let stored = stored.as_ref().filter(|stored| stored.sampler.field() == sampler.field());
        let value = |index: usize| match sampler.field().domain {
            Domain::Shape => sampler.value(&Sample::of_shape(face.mesh.vertices[index].shape)),
            _ => stored?.interpolants[index].map(|interpolant| sampler.value_from(interpolant)),
        };
        let off_caps = face.areas.iter().enumerate().filter(|(_, area)| **area > 0.0);
        samples.extend(off_caps.filter_map(|(index, area)| Some((value(index)?, *area))));
    }
}

/// Adds values with their areas from the outer sides in sight. The mandrel counts only if no layer is in sight.
fn sample_layers(body: &Arrangement, sampler: &Sampler, samples: &mut Vec<(f64, f64)>) {
    let mesh = &body.mesh;
    // Each side is the two interfaces that bound the wall under it, and its first and last row.
    let mut sides: Vec<([usize; 2], [f64; 2])> =
        body.shown().filter_map(|(number, placement)| Some(([placement.run[0], number], placement.outer?))).collect();
    if let Some((number, _)) = body.winding.filter(|_| sampler.field().domain == Domain::Layer) {
        sides.push(([0, number], [0.0, mesh.last_row() as f64]));
    }
    if sides.len() > 1 {
        sides.retain(|([_, number], _)| *number > 0);
    }
    let row_count: f64 = sides.iter().map(|(_, [from, to])| to - from + 1.0).sum();
    let stride = (row_count * mesh.us.len() as f64 / MAX_LAYER_SAMPLES).ceil().max(1.0) as usize;
    for (wall @ [_, number], [from, to]) in sides {
        for row in from as usize..=to.ceil() as usize {
            let height = (mesh.along[(row + 1).min(mesh.last_row())] - mesh.along[row.saturating_sub(1)]) / 2.0;
            let columns = (row % stride..mesh.last_column()).step_by(stride);
            for column in columns.filter(|&column| mesh.is_present(number, mesh.presence(number, column, row))) {
                let width = mesh.circumferences[row] * (mesh.around[column + 1] - mesh.around[column]) * stride as f64;
                let value = sampler.value(&Sample::at_node(mesh, wall, column, row));
                samples.extend(value.map(|value| (value, height * width)));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Overlay;

    fn scale(min: f64, max: f64, is_logarithmic: bool) -> ColourScale {
        ColourScale {
            field: Overlay::Mean.field().unwrap(),
            range: Range { min, max },
            is_logarithmic,
            is_estimated: false,
            ramp: ColourRamp::new(ColourMap::Grey),
            clips: [false; 2],
            limit: None,
        }
    }

    #[test]
    fn ticks_are_round_and_lie_within_the_range() {
        assert_eq!(scale(-3.0, 31.0, false).ticks(), [0.0, 5.0, 10.0, 15.0, 20.0, 25.0, 30.0]);
        assert_eq!(scale(-90.0, 90.0, false).ticks(), [-90.0, -60.0, -30.0, 0.0, 30.0, 60.0, 90.0]);
        assert_eq!(scale(2.0, 50.0, true).ticks(), [2.0, 5.0, 10.0, 20.0, 50.0]);
    }

    #[test]
    fn a_logarithmic_scale_has_the_geometric_mean_in_the_middle_and_clamps_the_rest() {
        let scale = scale(1.0, 100.0, true);
        assert!((scale.fraction(10.0) - 0.5).abs() < 1e-12);
        assert_eq!(
            [-1.0, 0.0, f64::INFINITY].map(|value| scale.colour(value)),
            [0.0, 0.0, 1.0].map(|at| scale.ramp.at(at))
        );
    }
}
