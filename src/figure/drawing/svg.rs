//! Writing the line drawing of a page as an SVG file.

use super::polylines::simplified;
use super::primitives::LineKind;
use super::trace::{LineGroup, trace};
use crate::figure::canvas::{Palette, svg};
use crate::figure::page::{Page, Panel};
use crate::model::Model;
use crate::scene::{Background, Overlay, View};

/// Polylines are simplified to this tolerance in nominal units, which is far below the width of any line.
const SIMPLIFY_TOLERANCE: f64 = 0.02;

/// A warning if the view asks for something that a line drawing cannot show.
pub fn unsupported_warning(view: &View) -> Option<String> {
    (view.overlay != Overlay::None || view.shows_tape())
        .then(|| "a line drawing has no overlay and no bands of tape; a PNG shows them".into())
}

/// The text of an SVG file with a line drawing of each view on the page, at the paper's size in print.
pub fn line_drawing(model: &Model, page: &Page) -> String {
    let [width, height] = page.paper.pixels;
    let [width_mm, height_mm] = page.paper.millimetres().map(svg::number);
    let background = match page.background {
        Background::Transparent => String::new(),
        opaque => {
            format!("<rect width=\"{width}\" height=\"{height}\" fill=\"{}\"/>\n", Palette::on(opaque).background)
        }
    };
    let panels: String = page.panels.iter().map(|panel| panel_element(model, panel)).collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width_mm}mm\" height=\"{height_mm}mm\" viewBox=\"0 0 {width} {height}\" font-family=\"{}\">\n{background}{panels}{}</svg>\n",
        svg::FONTS,
        svg::elements(&page.marks)
    )
}

fn panel_element(model: &Model, Panel { view, corner: [left, top], canvas }: &Panel) -> String {
    let (groups, marks) = trace(model, &View { overlay: Overlay::None, ..view.clone() }, *canvas);
    let groups = groups.iter().filter(|group| !group.lines.is_empty());
    let groups: String = groups.map(|group| group_element(group, canvas.zoom, view.background)).collect();
    format!("<g transform=\"translate({left},{top})\">\n{groups}{}</g>\n", svg::elements(&marks))
}

/// The lines of one kind as a group with a class of its own, so that an editor can restyle them together.
fn group_element(group: &LineGroup, zoom: f64, background: Background) -> String {
    let (class, width) = match group.kind {
        None => ("hidden", 0.65),
        Some(LineKind::Hatch) => ("hatch", 0.45),
        Some(LineKind::Fine) => ("fine", 0.55),
        Some(LineKind::Detail(style)) => ("detail", 0.85 * f64::from(style.width)),
        Some(LineKind::Silhouette) => ("silhouette", 1.3),
        Some(LineKind::Edge) => ("edge", 1.3),
    };
    let ink = Palette::on(background).foreground;
    let colour = match group.kind {
        // These colours are made for a light surface, and are lightened to show on a dark background.
        Some(LineKind::Detail(style)) => style.colour.mix(ink, if background == Background::Dark { 0.6 } else { 0.0 }),
        _ => ink,
    };
    let pattern = match group.kind {
        Some(_) => r#"stroke-linecap="round""#.to_owned(),
        None => format!(r#"stroke-dasharray="{} {}""#, svg::number(5.0 * zoom), svg::number(3.0 * zoom)),
    };
    let points = group.lines.iter().map(|line| svg::points(&simplified(line, SIMPLIFY_TOLERANCE * zoom)));
    let lines: String = points.map(|points| format!("<polyline points=\"{points}\"/>\n")).collect();
    format!(
        "<g class=\"{class}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{}\" stroke-linejoin=\"round\" {pattern}>\n{lines}</g>\n",
        svg::number(width * zoom)
    )
}
