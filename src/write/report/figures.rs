//! The report's pictures and its line drawing.

use super::html::{Figure, Page, data_url};
use crate::error::Result;
use crate::figure::{Field, RenderRequest, Renderer, Size, drawing, validate_view};
use crate::model::{Model, Part};
use crate::scene::{Background, Overlay, Scene, View};
use crate::text::{as_xml, sentence};

/// Of the text on A4, and of half of it, each with a height.
const WIDE_MM: [f64; 2] = [174.0, 112.0];
const HALF_MM: [f64; 2] = [85.0, 72.0];

fn order([width_mm, height]: [f64; 2]) -> RenderRequest {
    RenderRequest { size: Size::Printed { width_mm, height_mm: Some(height) }, ..RenderRequest::default() }
}

/// What an engineer would look at first on such a part.
fn telling_overlays(part: &Part) -> Vec<Overlay> {
    let tape = part.layers().into_iter().flat_map(|body| body.tapes()).next().map(|(_, tape)| tape);
    let own = match tape {
        _ if part.details.curve().is_some() => vec![],
        Some(tape) if tape.friction().is_some() => vec![Overlay::Slippage, Overlay::Thickness],
        Some(_) => vec![Overlay::Gaps, Overlay::Steering],
        None if part.laminate().is_some() => vec![Overlay::Plies, Overlay::Thickness],
        None if part.has_wall() || part.layers().is_some() => vec![Overlay::Thickness, Overlay::Mean],
        None => vec![Overlay::Mean, Overlay::Gaussian],
    };
    part.comparison().into_iter().map(|_| Overlay::Deviation).chain(own).collect()
}

fn caption(view: &View) -> String {
    let from = view.from.caption();
    match Field::of(view.overlay) {
        _ if view.caption() != from => view.caption(),
        Some(field) => format!("{}.", field.name),
        None => sentence(&format!("{from} view")),
    }
}

/// The scene's view, and then its named ones, or else two that suit its parts.
pub fn pictures(page: &mut Page, model: &Model, scene: &Scene, renderer: &mut dyn Renderer) -> Result<()> {
    let (main, mut overlays) = (&scene.view, Vec::new());
    for overlay in model.parts.iter().flat_map(|part| telling_overlays(part)).chain([Overlay::Gaussian]) {
        overlays.extend(
            (overlay != main.overlay
                && !overlays.contains(&overlay)
                && model.parts.iter().any(|part| part.details.curve().is_none()))
            .then_some(overlay),
        );
    }
    let suited = overlays.into_iter().take(2).map(|overlay| View {
        overlay,
        from: main.from,
        up: main.up,
        hide: main.hide.clone(),
        ..View::default()
    });
    let others: Vec<View> = if scene.views.is_empty() { suited.collect() } else { scene.views.clone() };
    let figure = |(k, view): (usize, &View)| {
        validate_view(model, view)?;
        let untitled = View { title: String::new(), background: Background::White, ..view.clone() };
        let png = renderer.png(&order(if k == 0 { WIDE_MM } else { HALF_MM }).page(model, &[untitled], "")?)?;
        let markup = format!("<img alt=\"{}\" src=\"{}\">", as_xml(&caption(view)), data_url("image/png", &png));
        Ok(Figure { markup, caption: caption(view), is_wide: k == 0 })
    };
    page.gallery([main].into_iter().chain(&others).enumerate().map(figure).collect::<Result<Vec<_>>>()?);
    Ok(())
}

pub fn drawing(page: &mut Page, model: &Model, main: &View) -> Result<()> {
    if model.parts.iter().all(|part| part.details.curve().is_some()) {
        return Ok(());
    }
    let plain = View {
        up: main.up,
        hide: main.hide.clone(),
        hidden_lines: model.layer_count() == 0,
        no_fibres: true,
        ..View::default()
    };
    let markup = drawing::drawing(model, &order([WIDE_MM[0], 140.0]).page(model, &plain.usual_four(), "")?);
    let caption =
        format!("Four views to one scale{}.", if plain.hidden_lines { ", with hidden lines dashed" } else { "" });
    page.heading("Drawing");
    page.gallery([Figure { markup, caption, is_wide: true }]);
    Ok(())
}
