//! The 3D picture in the middle of the window, with its marks, and the mouse that orbits, pans and zooms it.

use bevy_egui::egui::{self, Color32, PointerButton, Pos2, Rect, Sense, Shape, Stroke, Ui, pos2, vec2};

use super::hover::HoverInfo;
use super::readout::layer_probe;
use crate::figure::{Camera, Canvas, Mark, Position, TextAnchor};
use crate::geometry::Point;
use crate::scene::Focus;
use crate::viewer::render::{SceneDisplay, Viewport};
use crate::viewer::ui::tree::layers;
use crate::viewer::ui::widgets::to_color32;

const ORBIT_DEGREES_PER_POINT: f64 = 0.35;
/// The travel of the wheel, in points, that magnifies the picture by the factor e.
const WHEEL_POINTS_PER_E_FOLD: f64 = 300.0;

/// The state of the 3D view between frames.
#[derive(Default)]
pub struct SceneView {
    /// What lies under the cursor.
    pub hovered: Option<HoverInfo>,
    /// The point that the present drag orbits about.
    pivot: Option<Point>,
    /// The focus that orbiting a fitted view led to. Until the user zooms or pans, the whole model is kept in sight.
    orbited_focus: Option<Focus>,
}

impl SceneView {
    /// Shows the picture in the space that is left. A click sets the index of the `selected` part, and selects a layer.
    pub fn show(&mut self, ui: &mut Ui, display: &mut SceneDisplay, viewport: &mut Viewport, selected: &mut usize) {
        let (area, response) =
            ui.allocate_exact_size(ui.available_size().max(vec2(32.0, 32.0)), Sense::click_and_drag());
        let (width, height) = (f64::from(area.width()), f64::from(area.height()));
        // Marks have their nominal size, and shrink only in a view that is too small for them.
        let canvas = Canvas { width, height, zoom: (height / 420.0).min(width / 480.0).min(1.0) };
        viewport.wanted =
            Some((canvas, [area.width(), area.height()].map(|side| (side * ui.pixels_per_point()).round() as u32)));
        let on_canvas = |at: Pos2| [at.x - area.min.x, at.y - area.min.y].map(f64::from);
        let before = display.compose(canvas);
        let cursor = response.hover_pos().map(on_canvas);
        let hovered = cursor.filter(|_| !response.dragged()).and_then(|at| HoverInfo::under(display, &before, at));
        if response.drag_started() {
            // In a close-up the model's middle is out of sight, and the point that was grabbed serves better.
            let is_close_up =
                display.view.focus.is_some_and(|focus| focus.height < 0.8 * before.camera.bounding_sphere.1);
            let grabbed = ui
                .input(|input| input.pointer.press_origin())
                .and_then(|at| HoverInfo::under(display, &before, on_canvas(at)));
            self.pivot =
                Some(grabbed.filter(|_| is_close_up).map_or(before.camera.bounding_sphere.0, |info| info.drawn));
        }
        if response.clicked() {
            *selected = hovered.as_ref().map_or(*selected, |info| info.part);
            layers::select(
                &mut display.view,
                hovered.as_ref().and_then(|info| info.layer),
                ui.input(|input| input.modifiers),
            );
        }
        if hovered != self.hovered {
            self.hovered = hovered;
            ui.ctx().request_repaint();
        }
        let is_zooming = self.navigate(ui, &response, cursor, &before.camera, display);
        viewport.is_moving = is_zooming || response.dragged();
        if is_zooming {
            ui.ctx().request_repaint();
        }
        let painter = ui.painter_at(area);
        painter.image(viewport.texture, area, Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)), Color32::WHITE);
        if !display.meshed_parts.is_empty() {
            // The shapes are collected first, since laying out text takes the lock that `extend` holds.
            let shapes: Vec<Shape> =
                display.compose(canvas).marks.iter().map(|mark| to_egui_shape(&painter, area.min, mark)).collect();
            painter.extend(shapes);
        }
        self.hovered.iter().for_each(|info| layer_probe(ui, area, info, display, &before));
    }

    /// Applies the mouse to the view. Returns whether it zoomed.
    fn navigate(
        &mut self,
        ui: &Ui,
        response: &egui::Response,
        cursor: Option<Position>,
        camera: &Camera,
        display: &mut SceneDisplay,
    ) -> bool {
        let view = &mut display.view;
        let drag = [response.drag_delta().x, response.drag_delta().y].map(f64::from);
        let (wheel, pinch, is_shifted) =
            ui.input(|input| (input.smooth_scroll_delta.y, input.zoom_delta(), input.modifiers.shift));
        let factor = (f64::from(wheel) / WHEEL_POINTS_PER_E_FOLD).exp() * f64::from(pinch);
        if drag != [0.0; 2] && response.dragged_by(PointerButton::Primary) && !is_shifted {
            let (from, focus) = camera.orbited(
                self.pivot.unwrap_or(camera.bounding_sphere.0),
                drag[0] * ORBIT_DEGREES_PER_POINT,
                drag[1] * ORBIT_DEGREES_PER_POINT,
            );
            let shows_all = view.focus.is_none() || view.focus == self.orbited_focus;
            (view.from, view.focus) = (from, None);
            self.orbited_focus = shows_all.then(|| display.compose(camera.canvas).camera.included_in(focus));
            display.view.focus = self.orbited_focus.or(Some(focus));
        } else if drag != [0.0; 2] {
            view.focus = Some(camera.panned(drag));
        } else if let Some(cursor) = cursor.filter(|_| factor != 1.0) {
            view.focus = Some(camera.zoomed(cursor, factor));
        } else if response.double_clicked() {
            view.focus = None;
        }
        cursor.is_some() && factor != 1.0
    }
}

/// A mark as egui draws it, on a canvas whose upper left corner is at `origin`.
fn to_egui_shape(painter: &egui::Painter, origin: Pos2, mark: &Mark) -> Shape {
    let on_screen = |&[x, y]: &Position| origin + vec2(x as f32, y as f32);
    match mark {
        Mark::Line { points, width, colour: ink } => {
            Shape::line(points.iter().map(on_screen).collect(), Stroke::new(*width as f32, to_color32(*ink)))
        }
        Mark::Patch { corners, colour: fill } => {
            Shape::convex_polygon(corners.iter().map(on_screen).collect(), to_color32(*fill), Stroke::NONE)
        }
        Mark::Gradient { top_left: [x, y], size: [width, height], colours } => {
            let mut mesh = egui::Mesh::default();
            for (stop, k) in colours.iter().zip(0u32..) {
                let stop_y = y + height * (1.0 - f64::from(k) / (colours.len() - 1) as f64);
                [*x, x + width]
                    .iter()
                    .for_each(|&side| mesh.colored_vertex(on_screen(&[side, stop_y]), to_color32(*stop)));
                mesh.indices.extend(
                    k.checked_sub(1).into_iter().flat_map(|below| [0, 1, 2, 1, 3, 2].map(|corner| 2 * below + corner)),
                );
            }
            mesh.into()
        }
        Mark::Text { at, text, size, anchor, colour: ink } => {
            let galley =
                painter.layout_no_wrap(text.clone(), egui::FontId::proportional(*size as f32), to_color32(*ink));
            let half = galley.size() / 2.0;
            let (corner, angle) = match anchor {
                TextAnchor::Start => (vec2(0.0, -half.y), 0.0),
                TextAnchor::Middle => (-half, 0.0),
                TextAnchor::Upright => (vec2(-half.y, half.x), -std::f32::consts::FRAC_PI_2),
            };
            egui::epaint::TextShape::new((on_screen(at) + corner).round(), galley, to_color32(*ink))
                .with_angle(angle)
                .into()
        }
    }
}
