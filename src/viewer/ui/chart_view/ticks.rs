//! Where a chart's grid lines and numbers stand.

use std::ops::RangeInclusive;

use egui_plot::{GridInput, GridMark};

use crate::analysis::charts::ChartAxis;
use crate::text::round_up;

/// Grid lines fade in as the distance between them grows through this range, in points.
pub const GRID_FADE: RangeInclusive<f32> = 24.0..=300.0;
/// The least distance between ticks along y, in points. `egui_plot` fades numbers that are less than 30 apart.
pub const Y_SPACING: f64 = 34.0;
/// The least distance between ticks along x, in points. There `egui_plot` fades numbers that are less than 80 apart.
pub const X_SPACING: f64 = 83.0;
/// A narrow chart accepts fainter numbers along x, so that it gets more than one. Below 60 points they would vanish.
pub const COMPACT_X_SPACING: f64 = 64.0;
const MAX_TICKS: u32 = 40;

/// The ticks that are in sight. Unless the axis sets their step, it is the least of 1, 2 or 5 times a power of ten that
/// keeps them `min_spacing` points apart. A low chart would have room for only one or two powers of ten.
pub fn marks(axis: &ChartAxis, input: GridInput, min_spacing: f64) -> Vec<GridMark> {
    let (min, max) = input.bounds;
    let data_per_point = input.base_step_size / f64::from(*GRID_FADE.start());
    let round_step = round_up(min_spacing * data_per_point);
    let step = axis.tick_step.unwrap_or(round_step);
    // `egui_plot` fades a tick by the step that it claims, and those that an axis sets must show however close they are.
    let step_size = axis.tick_step.map_or(round_step, |step| step.max(X_SPACING * data_per_point));
    let values = (0..MAX_TICKS).map(|k| ((min / step).ceil() + f64::from(k)) * step).take_while(|&value| value <= max);
    values.map(|value| GridMark { value, step_size }).collect()
}
