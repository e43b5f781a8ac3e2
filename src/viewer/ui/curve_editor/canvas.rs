//! The editor's plot: the curve with its comb, and points that answer to the mouse.

use bevy_egui::egui::{self, Color32, Pos2, Ui};
use egui_plot::{Line, LineStyle, MarkerShape, PlotPoint, PlotTransform, PlotUi, Points, Text};

use super::{Computed, edits};
use crate::geometry::Point2;
use crate::geometry::cloud::quantile;
use crate::geometry::densify::{Densified, Polyline};
use crate::model::Units;
use crate::parts::curve::size;
use crate::text::{round_down, rounded, significant};
use crate::viewer::ui::bottom_panel::{round_steps, wide_steps};
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::widgets;

/// In points on the screen.
const GRIP: f32 = 9.0;
/// Computed points are drawn, and can be dragged, up to so many.
const MAX_DOTS: usize = 700;
const MAX_DRAWN: usize = 4000;
const TEETH: f64 = 260.0;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Grip {
    Given(usize),
    /// Its index in the result.
    Computed(usize),
}

#[derive(Default)]
pub struct Canvas {
    pub selected: Option<usize>,
    pub transform: Option<PlotTransform>,
    /// Under the cursor, or being dragged.
    held: Option<Grip>,
    hides_comb: bool,
}

fn line(points: impl IntoIterator<Item = Point2>, ink: Color32, width: f32) -> Line<'static> {
    Line::new("", points.into_iter().map(<[f64; 2]>::from).collect::<Vec<_>>())
        .color(ink)
        .width(width)
        .allow_hover(false)
}

impl Canvas {
    pub fn show(&mut self, ui: &mut Ui, curve: &mut Polyline, computed: &Computed, units: Units) {
        ui.horizontal(|ui| {
            let mut shows_comb = !self.hides_comb;
            widgets::tick(ui, &mut shows_comb, "Comb", "Teeth as long as the curvature, on the convex side");
            self.hides_comb = !shows_comb;
            ui.add(
                egui::Label::new(
                    egui::RichText::new("Drag a point. Double-click adds, right-click deletes, Home fits.").weak(),
                )
                .truncate(),
            );
        });
        let dense = computed.dense.as_ref().ok();
        let plot = widgets::plot("curve")
            .data_aspect(1.0)
            .x_axis_label(format!("x ({units})"))
            .y_axis_label(format!("y ({units})"))
            .x_grid_spacer(|input| {
                wide_steps(egui_plot::GridInput { base_step_size: 1.3 * input.base_step_size, ..input })
            })
            .y_grid_spacer(round_steps)
            .set_margin_fraction(egui::vec2(0.08, 0.08))
            .allow_scroll(false)
            .allow_boxed_zoom(false)
            .allow_double_click_reset(false)
            .allow_drag(self.held.is_none());
        let fits = !ui.ctx().text_edit_focused() && ui.input(|input| input.key_pressed(egui::Key::Home));
        let shown = plot.show(ui, |plot| {
            widgets::zoom_by_wheel(plot);
            // The view would otherwise follow the point that is dragged.
            if fits || (self.held.is_some() && plot.response().is_pointer_button_down_on()) {
                plot.set_auto_bounds(fits);
            }
            self.draw(plot, curve, dense, &computed.analysis.oscillations);
        });
        self.transform = Some(shown.transform);
        self.respond(ui, &shown.response, &shown.transform, curve, dense);
    }

    fn respond(
        &mut self,
        ui: &Ui,
        response: &egui::Response,
        transform: &PlotTransform,
        curve: &mut Polyline,
        dense: Option<&Densified>,
    ) {
        // No finer than the cursor can point.
        let step = round_down(transform.dvalue_dpos()[0].abs());
        let value = |at: Pos2| {
            let PlotPoint { x, y } = transform.value_from_position(at);
            Point2::new(x, y).map(|own| rounded((own / step).round() * step, 10))
        };
        let is_pressed = response.is_pointer_button_down_on() && !ui.input(|input| input.pointer.any_pressed());
        if !is_pressed && !response.clicked() && !response.secondary_clicked() {
            let nearest = |points: &[Point2]| {
                let apart = |i: &usize| {
                    response.hover_pos().map_or(f32::MAX, |at| {
                        at.distance(transform.position_from_point(&<[f64; 2]>::from(points[*i]).into()))
                    })
                };
                (0..points.len()).filter(|i| apart(i) < GRIP).min_by(|a, b| apart(a).total_cmp(&apart(b)))
            };
            let dots = dense.map(|dense| &dense.curve.points).filter(|points| points.len() <= MAX_DOTS);
            let grip = nearest(&curve.points).map(Grip::Given).or_else(|| nearest(dots?).map(Grip::Computed));
            if std::mem::replace(&mut self.held, grip) != grip {
                ui.ctx().request_repaint();
            }
        }
        let is_deleted = response.hovered()
            && !ui.ctx().text_edit_focused()
            && ui.input(|input| input.key_pressed(egui::Key::Delete));
        match (self.held, response.interact_pointer_pos().map(value)) {
            (Some(Grip::Given(index)), Some(to))
                if response.dragged_by(egui::PointerButton::Primary) && index < curve.points.len() =>
            {
                (curve.points[index], self.selected) = (to, Some(index));
            }
            (Some(Grip::Computed(index)), Some(to)) if response.dragged_by(egui::PointerButton::Primary) => {
                self.selected = dense.map(|dense| edits::correct(curve, dense, index, to));
                self.held = self.selected.map(Grip::Given);
            }
            (Some(Grip::Given(index)), _) if response.secondary_clicked() || is_deleted => {
                edits::remove(curve, index);
                (self.held, self.selected) = (None, None);
            }
            (Some(Grip::Given(index)), _) if response.clicked() => self.selected = Some(index),
            (_, Some(at)) if response.double_clicked() => self.selected = Some(edits::add(curve, at)),
            _ if is_deleted => self.selected.take().into_iter().for_each(|index| edits::remove(curve, index)),
            _ => {}
        }
        let point = match self.held {
            Some(Grip::Given(index)) => curve.points.get(index),
            Some(Grip::Computed(index)) => dense.and_then(|dense| dense.curve.points.get(index)),
            None => None,
        };
        if let Some(point) = point {
            ui.ctx().set_cursor_icon(egui::CursorIcon::Grab);
            widgets::plot_reading(
                ui,
                response.rect,
                format!("({}, {})", significant(point.x, 5), significant(point.y, 5)),
            );
        }
    }

    fn draw(&self, plot: &mut PlotUi, given: &Polyline, dense: Option<&Densified>, oscillations: &[usize]) {
        plot.line(line(given.path(), theme_colours().ink.gamma_multiply(0.35), 1.0).style(LineStyle::dashed_dense()));
        if let Some(Densified { curve, given: kept }) = dense {
            if !self.hides_comb {
                comb(plot, curve);
            }
            let stride = curve.points.len().div_ceil(MAX_DRAWN);
            let drawn = curve
                .path()
                .enumerate()
                .filter(|(i, _)| i % stride == 0 || *i == curve.segment_count() || kept.binary_search(i).is_ok());
            plot.line(line(drawn.map(|(_, point)| point), theme_colours().ink, 1.6));
            let dots: Vec<[f64; 2]> =
                curve.points.iter().filter(|_| curve.points.len() <= MAX_DOTS).map(|&point| point.into()).collect();
            plot.points(Points::new("", dots).color(theme_colours().ink).radius(1.6).allow_hover(false));
        }
        for (index, point) in given.points.iter().enumerate() {
            let ink = if oscillations.contains(&index) { theme_colours().failure } else { theme_colours().accent };
            let is_marked = self.selected == Some(index) || self.held == Some(Grip::Given(index));
            let shape = if given.corners.contains(&index) { MarkerShape::Square } else { MarkerShape::Circle };
            let radius = if is_marked { 6.5 } else { 4.5 } + f32::from(shape == MarkerShape::Square);
            plot.points(Points::new("", [point.x, point.y]).color(ink).shape(shape).radius(radius).allow_hover(false));
            if given.points.len() <= 60 || is_marked || ink == theme_colours().failure {
                // On the concave side, clear of the comb.
                let [before, after] =
                    [given.points.len() - 1, 1].map(|step| given.points[(index + step) % given.points.len()]);
                let [before, after] = [(before, 0), (after, given.points.len() - 1)]
                    .map(|(other, end)| if index == end && !given.is_closed { *point } else { other });
                let way = (after - before).try_normalize(0.0).unwrap_or_default()
                    * 14f64.copysign(given.turn_rad(index))
                    * plot.transform().dvalue_dpos()[0].abs();
                let number = egui::RichText::new((index + 1).to_string()).size(12.0).color(ink);
                plot.text(Text::new("", PlotPoint::new(point.x - way.y, point.y + way.x), number).allow_hover(false));
            }
        }
    }
}

/// Teeth stand on the convex side. They grow with the curvature, and level off where it is far above the usual.
fn comb(plot: &mut PlotUi, curve: &Polyline) {
    let (points, count, size) = (&curve.points, curve.points.len(), size(&curve.points));
    let whole: f64 = curve.path().zip(curve.path().skip(1)).map(|(from, to)| (to - from).norm()).sum();
    let (mut chosen, mut left) = (Vec::new(), 0.0);
    for i in 0..count {
        if left <= 0.0 || curve.corners.contains(&i) {
            chosen.push((i, curve.curvature(i)));
            left = whole / TEETH;
        }
        left -= (points[(i + 1) % count] - points[i]).norm();
    }
    let knee = 2.0 * quantile(chosen.iter().filter_map(|(_, curvature)| curvature.map(f64::abs)), 0.8).max(0.1 / size);
    chosen.extend(chosen.first().copied().filter(|_| curve.is_closed));
    for run in chosen.split(|(_, curvature)| curvature.is_none()) {
        let tooth = |&(i, curvature): &(usize, Option<f64>)| {
            let (way, curvature) =
                ((points[(i + 1) % count] - points[(i + count - 1) % count]).normalize(), curvature.unwrap_or(0.0));
            (
                points[i],
                points[i] + nalgebra::Vector2::new(way.y, -way.x) * (0.14 * size * curvature / curvature.hypot(knee)),
                curvature,
            )
        };
        let teeth: Vec<_> = run.iter().map(tooth).collect();
        teeth.iter().for_each(|&(root, tip, curvature)| {
            plot.line(line([root, tip], widgets::tooth(curvature).gamma_multiply(0.7), 1.0))
        });
        plot.line(line(teeth.iter().map(|(_, tip, _)| *tip), theme_colours().envelope, 1.0));
    }
}
