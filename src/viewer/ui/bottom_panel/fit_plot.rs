//! A fitted profile: its points, curves, control polygon, comb and residuals. The control points can be dragged.

use bevy_egui::egui::{self, Color32, Ui};
use egui_plot::{GridMark, HLine, Line, LineStyle, MarkerShape, PlotUi, Points};

use super::layer_charts::round_steps;
use crate::geometry::Point;
use crate::geometry::spacing::crowded;
use crate::model::{Profile, ProfileCurves, Units};
use crate::parts::profile::{Drawn, ProfileSpec};
use crate::text::{rounded, significant};
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::widgets;

const RESIDUALS_HEIGHT: f32 = 96.0;
/// In points on the screen.
const GRIP: f32 = 9.0;

pub struct FitPlot {
    comb_gain: f64,
    /// How many times too high the profile is drawn.
    stretch: f64,
    /// The side and index of the control point under the cursor, or being dragged.
    held: Option<(usize, usize)>,
}

impl Default for FitPlot {
    fn default() -> Self {
        Self { comb_gain: 1.0, stretch: 1.0, held: None }
    }
}

fn flat(point: Point) -> [f64; 2] {
    [point.x, point.y]
}

fn line(plot: &mut PlotUi, points: impl IntoIterator<Item = Point>, ink: Color32, width: f32) {
    plot.line(
        Line::new("", points.into_iter().map(flat).collect::<Vec<_>>()).color(ink).width(width).allow_hover(false),
    );
}

/// So that the worst is about a twelfth of the chord.
fn magnification(profile: &Profile) -> f64 {
    rounded((0.08 * profile.chord() / profile.max().max(profile.tolerance)).max(1.0), 1)
}

impl FitPlot {
    pub fn controls(&mut self, ui: &mut Ui, profile: &Profile) {
        ui.weak("Comb");
        ui.add(egui::Slider::new(&mut self.comb_gain, 0.0..=4.0).show_value(false))
            .on_hover_text("The length of the teeth of the curvature comb");
        ui.weak("Vertical scale");
        ui.add(egui::DragValue::new(&mut self.stretch).range(1.0..=10.0).speed(0.03).max_decimals(1).prefix("×"))
            .on_hover_text("Draws the profile too high");
        ui.colored_label(theme_colours().residual, format!("Residuals ×{}", significant(magnification(profile), 1)));
        ui.weak("Drag a square to move it.");
    }

    pub fn show(&mut self, ui: &mut Ui, profile: &Profile, spec: &mut ProfileSpec, units: Units) {
        // A dragged curve is shown at once, and its residuals when they come.
        let curves =
            spec.drawn.as_ref().and_then(|drawn| drawn.curves().ok()).unwrap_or_else(|| profile.curves.clone());
        let plot = |name: &'static str| {
            widgets::plot(name)
                .link_axis("fit", [true, false])
                .y_axis_min_width(66.0)
                .y_grid_spacer(round_steps)
                .allow_scroll(false)
        };
        let shape = plot("fit")
            .height((ui.available_height() - RESIDUALS_HEIGHT).max(60.0))
            .data_aspect(self.stretch as f32)
            .y_axis_label(format!("y ({units})"))
            .show_axes([false, true])
            .allow_drag(self.held.is_none());
        let shown = shape.show(ui, |plot| {
            widgets::zoom_by_wheel(plot);
            if self.held.is_some() {
                plot.set_auto_bounds(false);
            }
            (0..curves.sides.len()).for_each(|side| self.comb(plot, &curves, side, profile.chord()));
            self.outline(plot, &curves, profile);
        });
        let (response, transform) = (&shown.response, &shown.transform);
        if !response.is_pointer_button_down_on() {
            let inner = curves
                .sides
                .iter()
                .enumerate()
                .flat_map(|(side, curve)| (1..curve.control().len() - 1).map(move |index| (side, index)));
            let apart = |&(side, index): &(usize, usize)| {
                response.hover_pos().map_or(f32::MAX, |at| {
                    at.distance(transform.position_from_point(&flat(curves.sides[side].control()[index]).into()))
                })
            };
            let nearest = inner.filter(|own| apart(own) < GRIP).min_by(|a, b| apart(a).total_cmp(&apart(b)));
            if std::mem::replace(&mut self.held, nearest) != nearest {
                ui.ctx().request_repaint();
            }
        }
        if let Some(((side, index), at)) = self.held.zip(response.interact_pointer_pos()).filter(|_| response.dragged())
        {
            let (mut moved, to) = (Drawn::of(&curves), transform.value_from_position(at));
            if let Some(point) = moved.sides.get_mut(side).and_then(|own| own.control.get_mut(index)) {
                *point = (rounded(to.x, 6), rounded(to.y, 6));
            }
            spec.drawn = moved.curves().is_ok().then_some(moved).or(spec.drawn.take());
        }
        if let Some(point) = self.held.and_then(|(side, index)| curves.sides.get(side)?.control().get(index)) {
            ui.ctx().set_cursor_icon(egui::CursorIcon::Grab);
            widgets::plot_reading(
                ui,
                response.rect,
                format!("({}, {}) {units}", significant(point.x, 5), significant(point.y, 5)),
            );
        }
        let step = rounded(profile.max().max(profile.tolerance), 2);
        let reach = 1.5 * step;
        plot("residuals")
            .x_axis_label(format!("x ({units})"))
            .y_axis_label("residual")
            .y_grid_spacer(move |_| [-step, 0.0, step].map(|value| GridMark { value, step_size: 10.0 * step }).into())
            .allow_drag(false)
            .allow_zoom(false)
            .show(ui, |plot| {
                plot.set_plot_bounds_y(-reach..=reach);
                plot.set_plot_bounds_x(transform.bounds().range_x());
                [-1.0, 1.0].into_iter().for_each(|way| {
                    plot.hline(
                        HLine::new("", way * profile.tolerance)
                            .color(theme_colours().warning)
                            .style(LineStyle::dashed_loose())
                            .allow_hover(false),
                    )
                });
                for side in 0..curves.sides.len() {
                    let points: Vec<_> = profile
                        .residuals
                        .iter()
                        .filter(|own| own.side == side)
                        .map(|own| [own.foot.x, own.distance])
                        .collect();
                    plot.points(
                        Points::new("", points)
                            .color(theme_colours().residual)
                            .radius(2.5)
                            .filled(side == 0)
                            .allow_hover(false),
                    );
                }
            });
    }

    /// Its teeth grow with the logarithm of the curvature, since a nose bends a thousand times more than a side.
    fn comb(&self, plot: &mut PlotUi, curves: &ProfileCurves, side: usize, chord: f64) {
        let tooth = |t: f64| {
            let jet = curves.sides[side].jet(t);
            let curvature = -ProfileCurves::sign(side) * jet.plane_curvature();
            let length = 0.02 * self.comb_gain * chord * (4.0 * curvature * chord).asinh();
            (jet.point, jet.point + ProfileCurves::normal(side, jet.dt) * length, curvature)
        };
        let teeth: Vec<_> = crowded(240, 0.3).into_iter().map(tooth).collect();
        teeth.iter().step_by(2).for_each(|&(root, tip, curvature)| {
            line(plot, [root, tip], widgets::tooth(curvature).gamma_multiply(0.6), 1.0)
        });
        line(plot, teeth.iter().map(|(_, tip, _)| *tip), theme_colours().envelope, 1.0);
    }

    fn outline(&self, plot: &mut PlotUi, curves: &ProfileCurves, profile: &Profile) {
        if let [upper] = &curves.sides[..] {
            let mirrored =
                crowded(240, 0.5).into_iter().map(|t| upper.point(t)).map(|point| Point::new(point.x, -point.y, 0.0));
            line(plot, mirrored, theme_colours().ink.gamma_multiply(0.3), 1.2);
        }
        for circle in curves.circles.iter().flatten() {
            line(
                plot,
                crowded(72, 0.0).into_iter().map(|fraction| circle.point(fraction * std::f64::consts::TAU)),
                theme_colours().ink,
                1.2,
            );
        }
        for (side, curve) in curves.sides.iter().enumerate() {
            line(plot, curve.control().iter().copied(), theme_colours().accent, 1.2);
            line(plot, crowded(240, 0.5).into_iter().map(|t| curve.point(t)), theme_colours().ink, 1.8);
            for (index, &point) in curve.control().iter().enumerate() {
                let (is_inner, radius) = (
                    (1..curve.control().len() - 1).contains(&index),
                    if self.held == Some((side, index)) { 7.0 } else { 5.0 },
                );
                let marker = Points::new("", flat(point)).color(theme_colours().accent).allow_hover(false);
                plot.points(if is_inner {
                    marker.shape(MarkerShape::Square).radius(radius)
                } else {
                    marker.filled(false).radius(3.5)
                });
            }
        }
        let times = magnification(profile);
        profile.residuals.iter().for_each(|own| {
            line(plot, [own.foot, own.foot + own.normal * (own.distance * times)], theme_colours().residual, 1.8)
        });
        plot.points(
            Points::new("", profile.residuals.iter().map(|own| flat(own.point())).collect::<Vec<_>>())
                .color(theme_colours().ink)
                .radius(2.5)
                .allow_hover(false),
        );
    }
}
