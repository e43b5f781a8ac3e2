//! The report's figures: shaded pictures, a line drawing, and charts.

use super::html::{HtmlFigure, data_url};
use crate::analysis::charts::{Chart, Proportions};
use crate::analysis::summary::has_real_surface;
use crate::error::Result;
use crate::figure::{FigureSize, RenderRequest, Renderer, chart, drawing, validate_view};
use crate::model::{Model, Part};
use crate::scene::{Background, Overlay, Scene, View};
use crate::text::{as_xml, sentence};

/// The width and height of a picture that spans the text column of an A4 page.
const WIDE_PICTURE_MM: [f64; 2] = [174.0, 112.0];
/// The width and height of a picture that stands beside another.
const HALF_PICTURE_MM: [f64; 2] = [85.0, 72.0];
/// The width and height of the line drawing, which has four views.
const DRAWING_MM: [f64; 2] = [174.0, 140.0];

/// The scene's main view, followed by its named views, or if it has none by two overlays that suit its parts.
pub fn shaded_pictures(model: &Model, scene: &Scene, renderer: &mut dyn Renderer) -> Result<Vec<HtmlFigure>> {
    let further_views = if scene.views.is_empty() { default_views(model, &scene.view) } else { scene.views.clone() };
    let picture = |(index, view): (usize, &View)| {
        validate_view(model, view)?;
        let is_wide = index == 0;
        let request = request_of_size(if is_wide { WIDE_PICTURE_MM } else { HALF_PICTURE_MM });
        let untitled = View { title: String::new(), background: Background::White, ..view.clone() };
        let png = renderer.png(&request.page(model, &[untitled], "")?)?;
        let caption = caption(view);
        let markup = format!("<img alt=\"{}\" src=\"{}\">", as_xml(&caption), data_url("image/png", &png));
        Ok(HtmlFigure { markup, caption, is_wide })
    };
    [&scene.view].into_iter().chain(&further_views).enumerate().map(picture).collect()
}

/// Four standard views as a vector drawing, or `None` if no part has a surface worth drawing.
pub fn line_drawing(model: &Model, main_view: &View) -> Result<Option<HtmlFigure>> {
    if !model.parts.iter().any(|part| has_real_surface(part)) {
        return Ok(None);
    }
    let hidden_lines = model.layer_count() == 0;
    let plain =
        View { up: main_view.up, hide: main_view.hide.clone(), hidden_lines, no_fibres: true, ..View::default() };
    let markup = drawing::line_drawing(model, &request_of_size(DRAWING_MM).page(model, &plain.standard_views(), "")?);
    let caption = format!("Four views to one scale{}.", if hidden_lines { ", with hidden lines dashed" } else { "" });
    Ok(Some(HtmlFigure { markup, caption, is_wide: true }))
}

/// A chart as inline SVG, with its caption.
pub fn chart_figure(description: Chart) -> HtmlFigure {
    HtmlFigure {
        markup: chart::to_svg(&description, chart::preferred_size(&description)),
        is_wide: description.proportions != Proportions::Compact,
        caption: description.caption,
    }
}

fn request_of_size([width_mm, height_mm]: [f64; 2]) -> RenderRequest {
    RenderRequest { size: FigureSize::Printed { width_mm, height_mm: Some(height_mm) }, ..RenderRequest::default() }
}

/// Up to two views from the main view's direction, with overlays that the main view does not already show.
fn default_views(model: &Model, main_view: &View) -> Vec<View> {
    if !model.parts.iter().any(|part| has_real_surface(part)) {
        return Vec::new();
    }
    let mut overlays = Vec::new();
    for overlay in model.parts.iter().flat_map(|part| most_useful_overlays(part)).chain([Overlay::Gaussian]) {
        if overlay != main_view.overlay && !overlays.contains(&overlay) {
            overlays.push(overlay);
        }
    }
    let view = |overlay| View {
        overlay,
        from: main_view.from,
        up: main_view.up,
        hide: main_view.hide.clone(),
        ..View::default()
    };
    overlays.into_iter().take(2).map(view).collect()
}

/// What an engineer would look at first on a part with this geometry.
fn most_useful_overlays(part: &Part) -> Vec<Overlay> {
    let tape = part.layers().and_then(|body| body.tapes().next()).map(|(_, tape)| tape);
    let by_geometry = match tape {
        _ if !has_real_surface(part) => vec![],
        // Only wound tape is held by friction.
        Some(tape) if tape.friction().is_some() => vec![Overlay::Slippage, Overlay::Thickness],
        Some(_) => vec![Overlay::Gaps, Overlay::Steering],
        None if part.laminate().is_some() => vec![Overlay::Plies, Overlay::Thickness],
        None if part.has_wall() || part.layers().is_some() => vec![Overlay::Thickness, Overlay::Mean],
        None => vec![Overlay::Mean, Overlay::Gaussian],
    };
    part.comparison().map(|_| Overlay::Deviation).into_iter().chain(by_geometry).collect()
}

/// The view's title or name, or else its overlay, or else the direction that it is seen from.
fn caption(view: &View) -> String {
    let direction = view.from.caption();
    match view.overlay.scalar_field() {
        _ if view.caption() != direction => view.caption(),
        Some(field) => format!("{}.", field.name),
        None => sentence(&format!("{direction} view")),
    }
}
