//! Sets up a plot from a chart's description, and shows it.

use bevy_egui::egui::{self, Color32, Ui};
use egui_plot::{Plot, PlotUi, Points};

use super::shown::ShownChart;
use super::{paint, ticks};
use crate::analysis::charts::{Chart, ColourRole, Proportions};
use crate::figure::Rgb;
use crate::figure::chart::ChartPalette;
use crate::text::significant;
use crate::viewer::ui::theme::theme_colours;

/// Turning the wheel by this many points zooms by a factor of e.
const WHEEL_POINTS_PER_E: f32 = 150.0;

/// A chart that is about to be shown. By default it can be panned by dragging, and zoomed with the wheel.
pub struct ChartView<'a> {
    chart: &'a Chart,
    plot: Plot<'a>,
    is_zoomable: bool,
    shows_y_label: bool,
    colour_override: Option<&'a dyn Fn(ColourRole) -> Option<Rgb>>,
}

impl<'a> ChartView<'a> {
    /// A view of `chart`. Its pan and zoom are remembered for as long as the chart's id and axes stay the same.
    pub fn new(chart: &'a Chart) -> Self {
        let x_spacing =
            if chart.proportions == Proportions::Compact { ticks::COMPACT_X_SPACING } else { ticks::X_SPACING };
        let mut plot = Plot::new((chart.id, chart.x.label(), chart.y.label()))
            .show_background(false)
            .grid_color(theme_colours().separator)
            .grid_spacing(ticks::GRID_FADE)
            .x_axis_label(chart.x.label())
            .x_grid_spacer(move |input| ticks::marks(&chart.x, input, x_spacing))
            .y_grid_spacer(move |input| ticks::marks(&chart.y, input, ticks::Y_SPACING))
            .x_axis_formatter(|mark, _| significant(mark.value, 6))
            .y_axis_formatter(|mark, _| significant(mark.value, 6))
            .show_x(false)
            .show_y(false)
            .allow_scroll(false);
        if chart.proportions == Proportions::TrueShape {
            plot = plot.data_aspect(1.0);
        }
        Self { chart, plot, is_zoomable: true, shows_y_label: true, colour_override: None }
    }

    /// Turns off panning and zooming, so that the whole chart is always in sight.
    pub fn fixed(self) -> Self {
        Self {
            is_zoomable: false,
            ..self.configure(|plot| plot.allow_drag(false).allow_zoom(false).allow_boxed_zoom(false))
        }
    }

    /// Leaves the label off the y axis, for a narrow chart that has a heading in its place.
    pub fn without_y_label(self) -> Self {
        Self { shows_y_label: false, ..self }
    }

    /// Takes a role's colour from `colour_of` wherever that gives one, so that the chart can match the 3D view.
    pub fn recoloured(self, colour_of: &'a dyn Fn(ColourRole) -> Option<Rgb>) -> Self {
        Self { colour_override: Some(colour_of), ..self }
    }

    /// Changes any other setting of the underlying plot.
    pub fn configure(self, change: impl FnOnce(Plot<'a>) -> Plot<'a>) -> Self {
        Self { plot: change(self.plot), ..self }
    }

    /// Draws the chart in the space that is left in `ui`.
    pub fn show(self, ui: &mut Ui) -> ShownChart {
        self.show_with_bounds(ui, |_| {})
    }

    /// Draws the chart, after `set_bounds` has had the chance to fix or to free the range that is in sight.
    pub fn show_with_bounds(self, ui: &mut Ui, set_bounds: impl FnOnce(&mut PlotUi) + 'a) -> ShownChart {
        let Self { chart, plot, is_zoomable, shows_y_label, colour_override } = self;
        let plot = if shows_y_label { plot.y_axis_label(chart.y.label()) } else { plot };
        let [[left, right], [bottom, top]] = chart.extent().map(Option::unwrap_or_default);
        let shown = plot.show(ui, move |plot| {
            if is_zoomable {
                zoom_by_wheel(plot);
            }
            set_bounds(plot);
            // The plot fits itself to its items, so it is given the chart's corners as two invisible points.
            let corners = Points::new("", vec![[left, bottom], [right, top]]);
            plot.points(corners.color(Color32::TRANSPARENT).radius(0.0).allow_hover(false));
        });
        let palette = if ui.visuals().dark_mode { ChartPalette::Dark } else { ChartPalette::Light };
        let colour =
            |role| colour_override.and_then(|colour_of| colour_of(role)).unwrap_or_else(|| palette.colour(role));
        paint::all_series(ui.painter(), chart, &shown.transform, colour);
        ShownChart { response: shown.response, transform: shown.transform }
    }
}

fn zoom_by_wheel(plot: &mut PlotUi) {
    let wheel = plot.ctx().input(|input| input.smooth_scroll_delta.y);
    if plot.response().hovered() && wheel != 0.0 {
        plot.zoom_bounds_around_hovered(egui::Vec2::splat((wheel / WHEEL_POINTS_PER_E).exp()));
    }
}
