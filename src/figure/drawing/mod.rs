//! Vector drawings: silhouettes, edges, sections and hatched cuts, with hidden lines removed or dashed. They need no GPU.

mod chain;
mod layers;
mod primitives;
mod surfaces;
mod visibility;

use rayon::prelude::*;

use super::camera::Camera;
use super::canvas::{Canvas, Mark, Palette, Position, svg};
use super::clipping::Clipping;
use super::composition::Composition;
use super::page::{Page, Panel};
use super::shown_part::ShownPart;
use super::strokes::details;
use crate::analysis::Prober;
use crate::geometry::Point;
use crate::mesh::Quality;
use crate::model::Model;
use crate::scene::{Background, MandrelLook, Overlay, View};
use chain::{Inked, chained, simplified};
use primitives::{LineKind, Primitives, above};
use visibility::{Run, VisibilityTest};

/// The lines of one kind.
struct Layer {
    /// `None` for those that are hidden.
    kind: Option<LineKind>,
    lines: Vec<Vec<Position>>,
}

/// What the view asks for that a line drawing cannot show.
pub fn left_out(view: &View) -> Option<String> {
    (view.overlay != Overlay::None || view.shows_tape())
        .then(|| "a line drawing has no overlay and no bands of tape; a PNG shows them".into())
}

/// As an SVG file, at the paper's size in print.
pub fn drawing(model: &Model, sheet: &Page) -> String {
    let ([width, height], [wide, high]) = (sheet.paper.pixels, sheet.paper.millimetres().map(svg::number));
    let ground = (sheet.background != Background::Transparent).then(|| {
        format!("<rect width=\"{width}\" height=\"{height}\" fill=\"{}\"/>\n", Palette::on(sheet.background).background)
    });
    let panels: String = sheet.panels.iter().map(|own| panel(model, own)).collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{wide}mm\" height=\"{high}mm\" viewBox=\"0 0 {width} {height}\" font-family=\"{}\">\n{}{panels}{}</svg>\n",
        svg::FONTS,
        ground.unwrap_or_default(),
        svg::elements(&sheet.marks)
    )
}

fn panel(model: &Model, Panel { view, corner: [left, top], canvas }: &Panel) -> String {
    let (layers, marks) = traced(model, &View { overlay: Overlay::None, ..view.clone() }, *canvas);
    let groups: String = layers
        .iter()
        .filter(|layer| !layer.lines.is_empty())
        .map(|layer| layer.svg(canvas.zoom, view.background))
        .collect();
    format!("<g transform=\"translate({left},{top})\">\n{groups}{}</g>\n", svg::elements(&marks))
}

fn traced(model: &Model, view: &View, canvas: Canvas) -> (Vec<Layer>, Vec<Mark>) {
    let shown_parts = ShownPart::all(model, view);
    let composition = Composition::without_legend(&shown_parts, model.units, view, canvas);
    let (camera, mut primitives) = (&composition.camera, Primitives::new(&composition.camera));
    for (k, shown_part) in shown_parts.iter().enumerate() {
        primitives.clipping = composition.clipping(&shown_part.part, view.removing_cut());
        let walls = |own: &ShownPart| own.part.placement.row.as_ref().map(|row| (row.hub.clone(), row.shroud.clone()));
        if !shown_parts[..k].iter().any(|other| walls(other) == walls(shown_part)) {
            primitives.add_walls(shown_part, view);
        }
        add_part(&mut primitives, shown_part, &composition, view);
    }
    let size = shown_parts.iter().map(|shown_part| shown_part.part.size()).fold(0.0, f64::max);
    let sight = VisibilityTest::new(camera, &primitives.triangles, 3.0 * Quality::USUAL * size);
    primitives.lines.sort_by_key(|(kind, _)| kind.look().0);
    let of_kind = |(kind, pieces): &(LineKind, Vec<[Point; 2]>)| {
        let pieces: Vec<[Point; 2]> = pieces.iter().filter_map(|&ends| on_canvas(camera, ends)).collect();
        let lines = chained(&pieces, 1e-6 * size / camera.length_per_pixel());
        (*kind, lines.par_iter().flat_map_iter(|line| sight.runs(line)).collect())
    };
    (layers(primitives.lines.iter().map(of_kind).collect(), view.hidden_lines, canvas.zoom), composition.marks.clone())
}

fn add_part(primitives: &mut Primitives, shown_part: &ShownPart, composition: &Composition, view: &View) {
    let (part, body) = (&shown_part.part, composition.arrangement(shown_part.index));
    let cut: Clipping = composition.clipping(part, view.cut);
    primitives.add_faces(shown_part, view);
    primitives.add_strokes(&details::details(shown_part, body, &Prober::new(part.clone()), view));
    let Some(body) = body else { return primitives.add_cut(part, view, &cut) };
    let is_mandrel_solid = body.mesh.body.has_mandrel && view.mandrel == MandrelLook::Solid;
    primitives.add_layers(body, is_mandrel_solid);
    if view.whole {
        let outermost = part.surface_at(body.mesh.coverage.len().saturating_sub(view.peel) as f64);
        return outermost.iter().for_each(|own| primitives.add_cut(own, view, &cut));
    }
    cut.surfaces.iter().for_each(|(level, _)| primitives.add_slice(body, *level));
    if is_mandrel_solid {
        primitives.add_cut(part, view, &cut);
    }
}

/// What lies of it on the canvas, as it is drawn.
fn on_canvas(camera: &Camera, ends: [Point; 2]) -> Option<[Point; 2]> {
    let sides = [(0, 0.0, 1.0), (1, 0.0, 1.0), (0, camera.canvas.width, -1.0), (1, camera.canvas.height, -1.0)];
    sides.into_iter().try_fold(ends.map(|end| visibility::drawn(camera, end)), |own, (axis, at, way)| {
        above(own, |point| way * (point[axis] - at))
    })
}

/// Hidden lines come first, and lie under the others.
fn layers(kinds: Vec<(LineKind, Vec<Run>)>, has_hidden: bool, zoom: f64) -> Vec<Layer> {
    let is_outline = |kind: &LineKind| matches!(kind, LineKind::Edge | LineKind::Silhouette);
    let outlines = || kinds.iter().rev().filter(|(kind, _)| has_hidden && is_outline(kind)).flat_map(|(_, runs)| runs);
    let (mut inked, mut hidden) = (Inked::new(0.7 * zoom), Vec::new());
    outlines().filter(|run| run.is_seen).for_each(|run| inked.add(&run.points));
    for run in outlines().filter(|run| !run.is_seen) {
        hidden.extend(inked.fresh(&run.points).into_iter().filter(|line| visibility::length(line) > 3.0 * zoom));
        inked.add(&run.points);
    }
    let seen = kinds.into_iter().map(|(kind, runs)| {
        let is_drawn = |run: &Run| {
            run.is_seen && (matches!(kind, LineKind::Detail(_)) || visibility::length(&run.points) > 0.05 * zoom)
        };
        Layer { kind: Some(kind), lines: runs.into_iter().filter(is_drawn).map(|run| run.points).collect() }
    });
    [Layer { kind: None, lines: hidden }].into_iter().chain(seen).collect()
}

impl LineKind {
    /// Its turn in the order of drawing, its class, and its width in nominal units.
    fn look(self) -> (u8, &'static str, f64) {
        match self {
            Self::Hatch => (0, "hatch", 0.45),
            Self::Fine => (1, "fine", 0.55),
            Self::Detail(pen) => (2, "detail", 0.85 * f64::from(pen.width)),
            Self::Silhouette => (3, "silhouette", 1.3),
            Self::Edge => (4, "edge", 1.3),
        }
    }
}

impl Layer {
    fn svg(&self, zoom: f64, background: Background) -> String {
        let (ink, (_, class, width)) =
            (Palette::on(background).foreground, self.kind.map_or((0, "hidden", 0.65), LineKind::look));
        let colour = match self.kind {
            Some(LineKind::Detail(pen)) => pen.colour.mix(ink, if background == Background::Dark { 0.6 } else { 0.0 }),
            _ => ink,
        };
        let ends = match self.kind {
            Some(_) => r#"stroke-linecap="round""#.to_owned(),
            None => format!(r#"stroke-dasharray="{} {}""#, svg::number(5.0 * zoom), svg::number(3.0 * zoom)),
        };
        let lines: String = self
            .lines
            .iter()
            .map(|line| format!("<polyline points=\"{}\"/>\n", svg::points(&simplified(line, 0.02 * zoom))))
            .collect();
        format!(
            "<g class=\"{class}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{}\" stroke-linejoin=\"round\" {ends}>\n{lines}</g>\n",
            svg::number(width * zoom)
        )
    }
}
