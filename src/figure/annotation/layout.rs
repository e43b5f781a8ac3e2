//! Choosing the annotations that a view gets.

use super::axes::draw_axes;
use super::scale_bar::{draw_remark, draw_scale_bar};
use super::step_numbers::draw_step_numbers;
use super::title::draw_title;
use crate::figure::camera::Camera;
use crate::figure::canvas::{Mark, Painter};
use crate::figure::layers::Arrangement;
use crate::figure::legend::Legend;
use crate::figure::shown_part::ShownPart;
use crate::figure::strokes::magnification;
use crate::model::Units;
use crate::scene::{Background, Overlay, View};
use crate::text::significant;

const TITLE_SIZE: f64 = 17.0;

/// All the marks over one picture, with the legend's among them. `bodies` has an entry for each of `shown_parts`.
pub fn marks(
    view: &View,
    units: Units,
    camera: &Camera,
    legend: Option<&Legend>,
    shown_parts: &[ShownPart],
    bodies: &[Option<Arrangement>],
) -> Vec<Mark> {
    // Only in a close-up can the model reach under the annotations.
    let has_backing = view.focus.is_some() && view.background != Background::Transparent;
    let mut painter = Painter { has_backing, ..Painter::new(camera.canvas, view.background) };
    let tells_layers_apart =
        view.overlay == Overlay::None || view.overlay.field().is_some_and(|field| field.categories.is_some());
    if let [Some(body)] = bodies
        && view.has_steps()
        && view.section_cut().is_none()
        && view.explosion() == 0.0
        && tells_layers_apart
    {
        draw_step_numbers(&mut painter, body, camera);
    }
    if let Some(legend) = legend {
        legend.draw(&mut painter, units);
    }
    draw_axes(&mut painter, &camera.frame);
    draw_scale_bar(&mut painter, camera.length_per_pixel() * camera.canvas.zoom, units);
    if let Some(text) = remark(view, shown_parts, bodies) {
        draw_remark(&mut painter, &text);
    }
    draw_title(&mut painter, &view.title, TITLE_SIZE);
    painter.marks
}

/// The most important way in which the picture differs from the finished part at its true scale, if there is one.
fn remark(view: &View, shown_parts: &[ShownPart], bodies: &[Option<Arrangement>]) -> Option<String> {
    let parts = || shown_parts.iter().map(|shown_part| &shown_part.part);
    let shows_normals = view.hairs || matches!(view.overlay, Overlay::Normals | Overlay::Zebra);
    if view.exaggeration() != 1.0 && bodies.iter().any(Option::is_some) {
        Some(format!("Thickness ×{}", significant(view.exaggeration(), 3)))
    } else if let Some((number, fraction)) = bodies.iter().flatten().find_map(|body| body.winding) {
        Some(format!("Layer {number} at {} %", significant(100.0 * fraction, 2)))
    } else if let Some(w) = view.surface.filter(|_| !shown_parts.is_empty()) {
        Some(format!("Surface w = {}", significant(w, 4)))
    } else if let Some(factor) = parts().filter(|_| view.scan_hairs).find_map(|part| magnification(part, view)) {
        Some(format!("Deviations ×{}", significant(factor, 3)))
    } else {
        (shows_normals && parts().any(|part| part.mesh().is_some())).then(|| "Normals estimated".to_owned())
    }
}
