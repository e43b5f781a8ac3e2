//! Paints a chart's series with egui's shapes.

use bevy_egui::egui::{self, Color32, Mesh, Painter, Pos2, Rect, Shape, Stroke};
use egui_plot::PlotTransform;

use crate::analysis::charts::{Chart, ChartPoint, ColourRole, Glyph, Marker};
use crate::figure::{Palette, Rgb};
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::widgets;

/// With more series than this, bands get no line along their top, since it would hide the thin ones.
const MAX_EDGED_BANDS: usize = 40;
/// The length of a dash and of the gap after it, in points.
const DASH: [f32; 2] = [6.0, 4.0];

/// Paints every series within the plot's frame, in the colours that `colour_of` gives their roles.
pub fn all_series(painter: &Painter, chart: &Chart, transform: &PlotTransform, colour_of: impl Fn(ColourRole) -> Rgb) {
    let frame = *transform.frame();
    let painter = painter.with_clip_rect(frame);
    let on_screen = |point: ChartPoint| transform.position_from_point(&point.into());
    let path = |points: &[ChartPoint]| -> Vec<Pos2> { points.iter().copied().map(on_screen).collect() };
    let mut shapes = Vec::new();
    for series in &chart.series {
        let rgb = colour_of(series.colour);
        let colour = widgets::to_color32(rgb);
        // A mesh has no anti-aliasing, so its edges are smoothed by a line of nearly the same colour.
        let edge = Stroke::new(1.0, widgets::to_color32(rgb.mix(Palette::EDGE, 0.08)));
        let dashed =
            |points: &[Pos2], width: f32| Shape::dashed_line(points, Stroke::new(width, colour), DASH[0], DASH[1]);
        match &series.glyph {
            Glyph::Line { points, width, is_dashed: false } => shapes.push(Shape::line(path(points), (*width, colour))),
            Glyph::Line { points, width, is_dashed: true } => shapes.extend(dashed(&path(points), *width)),
            Glyph::Segments { segments, width } => {
                shapes.extend(segments.iter().map(|ends| Shape::line_segment(ends.map(on_screen), (*width, colour))))
            }
            Glyph::Markers { points, marker, radius } => {
                shapes.extend(points.iter().map(|&point| marker_shape(*marker, on_screen(point), *radius, colour)))
            }
            Glyph::Band { lower, upper } => {
                let cells = lower.windows(2).zip(upper.windows(2)).filter(|(bottom, top)| bottom != top);
                let triangles = cells
                    .clone()
                    .flat_map(|(bottom, top)| [[bottom[0], bottom[1], top[1]], [bottom[0], top[1], top[0]]]);
                shapes.push(filled(triangles.map(|corners| corners.map(on_screen)), colour));
                if chart.series.len() <= MAX_EDGED_BANDS {
                    shapes.extend(cells.map(|(_, top)| Shape::line(path(top), edge)));
                }
            }
            Glyph::Region { triangles, outline } => {
                shapes.push(filled(triangles.iter().map(|corners| corners.map(on_screen)), colour));
                shapes.extend(outline.iter().map(|ends| Shape::line(path(ends), edge)));
            }
            &Glyph::Bar { x_range: [left, right], height } => {
                let bar = Rect::from_two_pos(on_screen([left, 0.0]), on_screen([right, height]));
                shapes.push(Shape::rect_filled(bar, 0.0, colour));
                shapes.push(Shape::rect_stroke(bar, 0.0, (0.6, theme_colours().text), egui::StrokeKind::Inside));
            }
            Glyph::HorizontalReference(y) => {
                let y = transform.position_from_point_y(*y);
                shapes.extend(dashed(&[frame.left(), frame.right()].map(|x| egui::pos2(x, y)), 1.0));
            }
            Glyph::VerticalReference(x) => {
                let x = transform.position_from_point_x(*x);
                shapes.extend(dashed(&[frame.bottom(), frame.top()].map(|y| egui::pos2(x, y)), 1.0));
            }
            Glyph::Label { at, offset: [right, up], text } => {
                let galley = painter.layout_no_wrap(text.clone(), egui::FontId::proportional(12.0), colour);
                let centre = on_screen(*at) + egui::vec2(*right as f32, -*up as f32);
                shapes.push(Shape::galley(centre - galley.size() / 2.0, galley, colour));
            }
        }
    }
    painter.extend(shapes);
}

fn marker_shape(marker: Marker, centre: Pos2, radius: f32, colour: Color32) -> Shape {
    match marker {
        Marker::Dot => Shape::circle_filled(centre, radius, colour),
        Marker::Ring => Shape::circle_stroke(centre, radius, (1.0, colour)),
        Marker::Square => {
            let size = egui::Vec2::splat(radius * std::f32::consts::SQRT_2);
            Shape::rect_filled(Rect::from_center_size(centre, size), 0.0, colour)
        }
    }
}

/// Triangles as one mesh, in which no seams show between them.
fn filled(triangles: impl Iterator<Item = [Pos2; 3]>, colour: Color32) -> Shape {
    let mut mesh = Mesh::default();
    triangles.flatten().for_each(|corner| mesh.colored_vertex(corner, colour));
    mesh.indices = (0..mesh.vertices.len() as u32).collect();
    mesh.into()
}
