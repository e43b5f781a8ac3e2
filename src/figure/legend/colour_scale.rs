//! The overlays that are fields of values, and the range and ticks of their legend.

use super::colour_map::ColourRamp;
use crate::figure::canvas::Rgb;
use crate::figure::layers::Arrangement;
use crate::figure::shown_part::{Gauge, ShownPart};
use crate::geometry::Shape;
use crate::mesh::TapeSample;
use crate::model::Units;
use crate::scene::{ColourMap, Overlay, Range, View};
use crate::text::{round_down, round_up};

/// The share of the area that the default range leaves out at each end.
const OUTLIERS: f64 = 0.01;
/// A signed value this many times larger than nine tenths of the area has belongs to an edge, and is left out first.
const EDGE: f64 = 4.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Centred on zero.
    Signed,
    Size,
    /// Spans decades, and is drawn by its logarithm.
    Magnitude,
    /// The same, but zero where the surface is fair.
    Rate,
    /// Centred on zero, and its peaks are what matters.
    Deviation,
    /// In degrees.
    Angle,
    /// Harmless up to the friction.
    Slippage,
    /// Zero nearly everywhere, so its outliers are what matters.
    Fault,
    /// A whole number.
    Count,
}

#[derive(Debug, Clone, Copy)]
pub struct Field {
    pub name: &'static str,
    /// Of the unit of length.
    power: i32,
    kind: Kind,
    value: fn(&Sample) -> Option<f64>,
}

/// All that a field is taken from, at one place.
#[derive(Debug, Clone, Copy)]
pub struct Sample {
    pub shape: Shape,
    /// What the overlay's [`Gauge`] reads.
    pub gauged: Option<f64>,
    pub sample: Option<TapeSample>,
    pub plies: Option<usize>,
}

impl Field {
    pub fn of(overlay: Overlay) -> Option<Self> {
        let field = |name, power, kind, value| Some(Self { name, power, kind, value });
        match overlay {
            Overlay::None | Overlay::Normals | Overlay::Zebra | Overlay::Material => None,
            Overlay::Gaussian => field("Gaussian curvature", -2, Kind::Signed, |at| Some(at.shape.gaussian())),
            Overlay::Mean => field("Mean curvature", -1, Kind::Signed, |at| Some(at.shape.mean())),
            Overlay::K1 => field("Greatest curvature k₁", -1, Kind::Signed, |at| Some(at.shape.k1)),
            Overlay::K2 => field("Least curvature k₂", -1, Kind::Signed, |at| Some(at.shape.k2)),
            Overlay::Radius => {
                field("Least radius", 1, Kind::Magnitude, |at| Some(1.0 / at.shape.k1.abs().max(at.shape.k2.abs())))
            }
            Overlay::Thickness => field("Wall thickness", 1, Kind::Size, |at| at.gauged),
            Overlay::Deviation => field("Deviation", 1, Kind::Deviation, |at| at.gauged),
            Overlay::Fairness => field("Change of curvature", -2, Kind::Rate, |at| at.gauged),
            Overlay::Angle => field("Fibre angle", 0, Kind::Angle, |at| Some(at.sample?.angle_deg.into())),
            Overlay::Slippage => field("Slippage", 0, Kind::Slippage, |at| Some(at.sample?.slippage.into())),
            Overlay::Bridging => field("Height of bridging", 1, Kind::Fault, |at| Some(at.sample?.lift.into())),
            Overlay::Gaps => field("Gap (+) or overlap (−)", 1, Kind::Signed, |at| Some(at.sample?.gap.into())),
            Overlay::Plies => field("Number of plies", 0, Kind::Count, |at| Some(at.plies? as f64)),
            Overlay::Steering => {
                field("Steering radius", 1, Kind::Magnitude, |at| Some(1.0 / f64::from(at.sample?.geodesic_curvature)))
            }
        }
    }

    pub fn value(&self, at: &Sample) -> Option<f64> {
        (self.value)(at)
    }

    /// Empty for a pure number.
    pub fn unit(&self, units: Units) -> String {
        match self.power {
            0 => if self.kind == Kind::Angle { "°" } else { "" }.to_owned(),
            1 => units.to_string(),
            power => format!("{units}{}", superscript(power)),
        }
    }
}

pub(crate) fn superscript(number: i32) -> String {
    let raised =
        |letter: char| letter.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻');
    number.to_string().chars().map(raised).collect()
}

/// From values to colours.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ColourScale {
    pub range: Range,
    pub is_logarithmic: bool,
    /// Some of its values come from triangles, and not from a spline.
    pub is_estimated: bool,
    pub ramp: ColourRamp,
    /// Whether any value lies below the range, and above it.
    pub clips: [bool; 2],
    /// The least of the layers that are shown, on a scale of slippage.
    pub friction: Option<f64>,
}

impl ColourScale {
    pub fn new(shown_parts: &[ShownPart], bodies: &[Option<Arrangement>], view: &View) -> Option<Self> {
        let field = Field::of(view.overlay)?;
        let mut samples: Vec<(f64, f64)> = Vec::new();
        for face in shown_parts.iter().flat_map(|shown_part| &shown_part.faces) {
            let on_spline = face.mesh.vertices.iter().enumerate().zip(&face.areas).filter(|(_, area)| **area > 0.0);
            samples.extend(on_spline.filter_map(|((k, vertex), area)| {
                let gauged = face.values.get(k).copied().flatten().filter(|_| face.gauge == Gauge::of(view.overlay));
                Some((field.value(&Sample { shape: vertex.shape, gauged, sample: None, plies: None })?, *area))
            }));
        }
        let is_on_layers = !matches!(field.kind, Kind::Rate | Kind::Deviation);
        bodies.iter().flatten().filter(|_| is_on_layers).for_each(|body| sample_layers(body, &field, &mut samples));
        samples.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let (least, most) = (samples.first()?.0, samples.last()?.0);
        let size = shown_parts.iter().map(|shown_part| shown_part.part.size()).fold(0.0, f64::max);
        let frictions = bodies.iter().flatten().flat_map(|body| {
            body.taped().filter_map(|number| body.mesh.body.layers[number - 1].tape.as_ref()?.friction())
        });
        let friction = frictions.reduce(f64::min).filter(|_| field.kind == Kind::Slippage);
        let tolerance = shown_parts
            .iter()
            .flat_map(|shown_part| shown_part.part.comparison())
            .map(|own| own.summary.tolerance)
            .fold(0.0, f64::max);
        let range = view.range.unwrap_or_else(|| usual_range(&field, &samples, size, friction, tolerance));
        let usual_map = if matches!(field.kind, Kind::Signed | Kind::Slippage | Kind::Deviation) {
            ColourMap::BlueRed
        } else {
            ColourMap::Viridis
        };
        Some(Self {
            friction,
            range,
            is_estimated: Gauge::of(view.overlay).is_none()
                && shown_parts.iter().any(|shown_part| shown_part.part.mesh().is_some()),
            is_logarithmic: matches!(field.kind, Kind::Magnitude | Kind::Rate)
                && range.min > 0.0
                && range.max >= 10.0 * range.min,
            ramp: ColourRamp::new(view.colours.unwrap_or(usual_map)),
            clips: [least < range.min, most > range.max],
        })
    }

    /// Where a value lies along the legend, from 0 to 1.
    pub fn fraction(&self, value: f64) -> f64 {
        let [value, min, max] =
            [value, self.range.min, self.range.max].map(|x| if self.is_logarithmic { x.ln() } else { x });
        (value - min) / (max - min)
    }

    pub fn colour(&self, value: f64) -> Rgb {
        // Nothing has no logarithm, and lies below any range.
        self.ramp.at(self.fraction(value).max(0.0))
    }

    /// Round values within the range, rising.
    pub fn ticks(&self) -> Vec<f64> {
        let Range { min, max } = self.range;
        let candidates: Vec<f64> = if self.is_logarithmic {
            let leading: &[f64] = if max > 2e3 * min { &[1.0] } else { &[1.0, 2.0, 5.0] };
            let decades = (min.log10().floor() as i32..=max.log10().ceil() as i32)
                .step_by(((max / min).log10() / 10.0).ceil().min(100.0) as usize);
            decades.flat_map(|decade| leading.iter().map(move |digit| digit * 10f64.powi(decade))).collect()
        } else {
            let step = if (min, max) == (0.0, 90.0) { 15.0 } else { round_up((max - min) / 8.0) };
            (0..=10).map(|k| ((min / step).floor() + f64::from(k)) * step).collect()
        };
        candidates.into_iter().filter(|&tick| (-1e-9..=1.0 + 1e-9).contains(&self.fraction(tick))).collect()
    }
}

/// Values with their areas, over the outer sides that can be seen. The mandrel counts only where nothing else does.
fn sample_layers(body: &Arrangement, field: &Field, samples: &mut Vec<(f64, f64)>) {
    let mesh = &body.mesh;
    let mut skins: Vec<_> = body.shown().filter_map(|(number, own)| Some((number, own.run, own.outer?))).collect();
    let last_row = mesh.last_row() as f64;
    skins.extend(
        body.winding
            .filter(|_| field.power == 0 || field.kind == Kind::Fault)
            .map(|(number, _)| (number, [0, number], [0.0, last_row])),
    );
    if skins.len() > 1 {
        skins.retain(|(number, ..)| *number > 0);
    }
    let rows: f64 = skins.iter().map(|(.., [from, to])| to - from + 1.0).sum();
    let stride = (rows * mesh.us.len() as f64 / 20_000.0).ceil().max(1.0) as usize;
    for (number, run, [from, to]) in skins {
        for row in from as usize..=to.ceil() as usize {
            let height = mesh.along[(row + 1).min(mesh.last_row())] - mesh.along[row.saturating_sub(1)];
            for column in (row % stride..mesh.last_column())
                .step_by(stride)
                .filter(|&column| body.is_there(number, column as f64, row as f64))
            {
                let thickness = (number > 0).then(|| mesh.thickness([run[0], number], column, row));
                let area =
                    height * mesh.circumferences[row] * (mesh.around[column + 1] - mesh.around[column]) * stride as f64
                        / 2.0;
                samples.extend(
                    field
                        .value(&Sample {
                            shape: mesh.shape(number, column, row),
                            gauged: thickness,
                            sample: mesh.sample(number, column, row),
                            plies: mesh.ply_count(column, row),
                        })
                        .map(|value| (value, area)),
                );
            }
        }
    }
}

/// `samples` are values with their areas, rising.
fn usual_range(field: &Field, samples: &[(f64, f64)], size: f64, friction: Option<f64>, tolerance: f64) -> Range {
    let [low, high] = [OUTLIERS, 0.95].map(|fraction| percentile(samples, fraction));
    let (min, max) = match field.kind {
        // The floor keeps rounding noise on a flat or ruled surface from filling the range.
        Kind::Signed => {
            let usual = -percentile(samples, 0.1).min(-percentile(samples, 0.9));
            let sides: Vec<(f64, f64)> =
                samples.iter().copied().filter(|(value, _)| value.abs() <= EDGE * usual).collect();
            let most = (-percentile(&sides, OUTLIERS))
                .max(percentile(&sides, 1.0 - OUTLIERS))
                .max(1e-3 * size.powi(field.power));
            (-most, most)
        }
        // Noise alone stays pale beside the tolerance.
        Kind::Deviation => {
            let most = (-percentile(samples, 0.001)).max(percentile(samples, 0.999)).max(tolerance);
            (-most, most)
        }
        Kind::Rate => {
            let max = round_up(percentile(samples, 0.98).max(0.1 / (size * size)));
            return Range { min: round_down(percentile(samples, 0.03).clamp(1e-4 * max, 0.1 * max)), max };
        }
        Kind::Angle => return Range { min: 0.0, max: 90.0 },
        // Friction lies in the middle, so what slips is red.
        Kind::Slippage => {
            return Range { min: 0.0, max: 2.0 * friction.filter(|friction| *friction > 0.0).unwrap_or(0.05) };
        }
        Kind::Count => return Range { min: 0.0, max: samples.last().map_or(0.0, |(most, _)| *most).max(8.0) },
        Kind::Fault => (0.0, percentile(samples, 1.0).max(1e-4 * size)),
        Kind::Size => (0.0, percentile(samples, 1.0 - OUTLIERS / 2.0)),
        Kind::Magnitude if high > 5.0 * low => {
            return Range { min: round_down(low.min(size)), max: round_up(high.min(100.0 * size)) };
        }
        Kind::Magnitude => (0.0, 1.25 * high.min(100.0 * size)),
    };
    let step = round_up((max - min) / 8.0);
    Range { min: (min / step + 0.02).floor() * step, max: (max / step - 0.02).ceil() * step }
}

/// The value below which lies a share of the weight. `samples` are values with their weights, rising.
pub(crate) fn percentile(samples: &[(f64, f64)], fraction: f64) -> f64 {
    let mut left = fraction * samples.iter().map(|(_, area)| area).sum::<f64>();
    let reached = samples.iter().find(|(_, area)| {
        left -= area;
        left <= 0.0
    });
    reached.or(samples.last()).map_or(0.0, |(value, _)| *value)
}
