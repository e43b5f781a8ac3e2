//! Finding the lines of one view of a model, and which of them can be seen.

use rayon::prelude::*;

use super::polylines::{DrawnCells, chained};
use super::primitives::{LineKind, Primitives, clip_segment};
use super::visibility::{Run, VisibilityTest, length, to_canvas};
use crate::analysis::Prober;
use crate::figure::camera::Camera;
use crate::figure::canvas::{Canvas, Mark, Position};
use crate::figure::composition::Composition;
use crate::figure::shown_part::ShownPart;
use crate::figure::strokes::details::part_strokes;
use crate::geometry::Point;
use crate::mesh::Quality;
use crate::model::Model;
use crate::scene::View;

/// A visible line shorter than this many nominal units is left out, unless it is meant to be a dot.
const MIN_LENGTH: f64 = 0.05;
/// A hidden line shorter than this many nominal units is left out, since it has no room for a dash.
const MIN_HIDDEN_LENGTH: f64 = 3.0;

/// The polylines of one kind, on the canvas.
pub struct LineGroup {
    /// Their kind, or `None` for hidden lines.
    pub kind: Option<LineKind>,
    pub lines: Vec<Vec<Position>>,
}

/// The lines of a view in the order of drawing, and the annotations over them.
pub fn trace(model: &Model, view: &View, canvas: Canvas) -> (Vec<LineGroup>, Vec<Mark>) {
    let shown_parts = ShownPart::all(model, view);
    let composition = Composition::without_legend(&shown_parts, model.units, view, canvas);
    let camera = &composition.camera;
    let mut primitives = Primitives::new(camera);
    let walls_of =
        |shown: &ShownPart| shown.part.placement.row.as_ref().map(|row| (row.hub.clone(), row.shroud.clone()));
    for (index, shown_part) in shown_parts.iter().enumerate() {
        primitives.clipping = composition.clipping(&shown_part.part, view.removing_cut());
        if !shown_parts[..index].iter().any(|earlier| walls_of(earlier) == walls_of(shown_part)) {
            primitives.add_walls(shown_part, view);
        }
        add_part(&mut primitives, shown_part, &composition, view);
    }

    let size = shown_parts.iter().map(|shown_part| shown_part.part.size()).fold(0.0, f64::max);
    let visibility = VisibilityTest::new(camera, &primitives.triangles, 3.0 * Quality::DEFAULT_TOLERANCE * size);
    primitives.segments.sort_by_key(|(kind, _)| kind.drawing_order());
    let runs_of = |(kind, segments): &(LineKind, Vec<[Point; 2]>)| {
        let segments: Vec<[Point; 2]> = segments.iter().filter_map(|&ends| clipped_to_canvas(camera, ends)).collect();
        let lines = chained(&segments, 1e-6 * size / camera.length_per_pixel());
        (*kind, lines.par_iter().flat_map_iter(|line| visibility.runs(line)).collect())
    };
    let runs: Vec<(LineKind, Vec<Run>)> = primitives.segments.iter().map(runs_of).collect();

    let hidden = view.hidden_lines.then(|| hidden_outlines(&runs, canvas.zoom));
    let seen = runs.into_iter().map(|(kind, runs)| {
        let may_be_dot = matches!(kind, LineKind::Detail(_));
        let is_drawn = |run: &Run| run.is_seen && (may_be_dot || length(&run.points) > MIN_LENGTH * canvas.zoom);
        LineGroup { kind: Some(kind), lines: runs.into_iter().filter(is_drawn).map(|run| run.points).collect() }
    });
    (hidden.into_iter().chain(seen).collect(), composition.marks.clone())
}

fn add_part(primitives: &mut Primitives, shown_part: &ShownPart, composition: &Composition, view: &View) {
    let part = &shown_part.part;
    let body = composition.arrangement(shown_part.index);
    let cut = composition.clipping(part, view.cut);
    primitives.add_faces(shown_part, view);
    primitives.add_strokes(&part_strokes(shown_part, body, &Prober::new(part.clone()), view));
    let Some(body) = body else { return primitives.add_cut(part, view, &cut) };
    primitives.add_layers(body);
    if view.whole {
        // A cut that is only a line runs on the outermost layer that is left.
        if let Some(outermost) = part.surface_at(body.mesh.body.layers.len().saturating_sub(view.peel) as f64) {
            primitives.add_cut(&outermost, view, &cut);
        }
        return;
    }
    cut.surfaces.iter().for_each(|(surface, _)| primitives.add_slice(body, *surface));
    if body.is_mandrel_solid {
        primitives.add_cut(part, view, &cut);
    }
}

/// The piece of a segment that lies on the canvas, in the coordinates of [`to_canvas`].
fn clipped_to_canvas(camera: &Camera, ends: [Point; 2]) -> Option<[Point; 2]> {
    // Each border as its axis, its position, and the sign of the side that is inside.
    let borders = [(0, 0.0, 1.0), (1, 0.0, 1.0), (0, camera.canvas.width, -1.0), (1, camera.canvas.height, -1.0)];
    borders.into_iter().try_fold(ends.map(|end| to_canvas(camera, end)), |segment, (axis, at, sign)| {
        clip_segment(segment, |point| sign * (point[axis] - at))
    })
}

/// The hidden runs of edges and silhouettes, without those pieces that lie along another such line.
fn hidden_outlines(runs: &[(LineKind, Vec<Run>)], zoom: f64) -> LineGroup {
    let is_outline = |kind: &LineKind| matches!(kind, LineKind::Edge | LineKind::Silhouette);
    let outlines = || runs.iter().rev().filter(|(kind, _)| is_outline(kind)).flat_map(|(_, runs)| runs);
    let mut drawn = DrawnCells::new(VisibilityTest::STEP * zoom);
    outlines().filter(|run| run.is_seen).for_each(|run| drawn.add(&run.points));
    let mut lines = Vec::new();
    for run in outlines().filter(|run| !run.is_seen) {
        lines.extend(drawn.free_pieces(&run.points).into_iter().filter(|line| length(line) > MIN_HIDDEN_LENGTH * zoom));
        drawn.add(&run.points);
    }
    LineGroup { kind: None, lines }
}
