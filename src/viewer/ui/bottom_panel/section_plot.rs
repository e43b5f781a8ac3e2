//! A section drawn flat, with its curvature comb.

use std::sync::Arc;

use bevy_egui::egui::{self, Ui};
use egui_plot::Line;

use crate::analysis::{self, Cut, CutRange, CutSurface, SectionCurve};
use crate::figure::{Comb, Field};
use crate::model::{Part, Radial};
use crate::scene::Overlay;
use crate::text::{rounded, significant};
use crate::viewer::render::{MeshedPart, SceneDisplay};
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::widgets::{self, tick};

pub struct SectionPlot {
    gain: f64,
    is_levelled: bool,
    traced: Option<Traced>,
}

struct Traced {
    part: Arc<Part>,
    asked: Option<Cut>,
    cut: Cut,
    level: CutSurface,
    curves: Vec<SectionCurve>,
}

impl Default for SectionPlot {
    fn default() -> Self {
        Self { gain: 1.0, is_levelled: true, traced: None }
    }
}

impl Traced {
    /// With no cut, the one at the middle radius.
    fn new(meshed_part: &MeshedPart, asked: Option<Cut>) -> Self {
        let part = meshed_part.built.part.clone();
        let kind = match part.placement.radial {
            Radial::About(_) if part.sections.is_some() && part.has_wall() => Cut::Radius(0.0),
            radial => Cut::Across(radial.axis(), 0.0),
        };
        let cut = asked.unwrap_or_else(|| kind.at(CutRange::of([&*part], kind, false).middle()));
        let level = cut.surface(&part);
        Self { curves: analysis::section(&part, meshed_part.built.traced(), level), part, asked, cut, level }
    }
}

impl SectionPlot {
    pub fn controls(&mut self, ui: &mut Ui) {
        ui.weak("Comb");
        ui.add(egui::Slider::new(&mut self.gain, 0.1..=10.0).logarithmic(true).show_value(false))
            .on_hover_text("The length of the teeth of the curvature comb");
        tick(ui, &mut self.is_levelled, "Align to chord", "Turns the section so that its chord is level");
        if let Some(traced) = &self.traced {
            ui.weak(traced.cut.at(rounded(traced.cut.value(), 5)).to_string().replace('=', " = "));
        }
    }

    pub fn show(&mut self, ui: &mut Ui, meshed_part: &MeshedPart, display: &SceneDisplay) {
        self.traced.take_if(|traced| {
            !Arc::ptr_eq(&traced.part, &meshed_part.built.part) || traced.asked != display.view.level_cut()
        });
        let traced = self.traced.get_or_insert_with(|| Traced::new(meshed_part, display.view.level_cut()));
        if traced.curves.is_empty() {
            ui.weak("The cut misses this part.");
            return;
        }
        let comb = Comb::new(&traced.curves, &traced.level, self.gain, self.is_levelled);
        let [across, up] = if self.is_levelled { ["along the chord", "height"] } else { traced.level.flat_names() }
            .map(|name| format!("{name} ({})", display.units));
        let unit = Field::of(Overlay::Mean).map(|field| field.unit(display.units)).unwrap_or_default();
        let plot = widgets::plot(("profile", self.is_levelled)).data_aspect(1.0);
        let shown = plot.x_axis_label(across).y_axis_label(up).show(ui, |plot| {
            for tooth in &comb.teeth {
                let ink = widgets::tooth(tooth.curvature);
                plot.line(Line::new("", vec![tooth.root, tooth.tip]).color(ink).width(1.0).allow_hover(false));
            }
            for (lines, ink, width) in
                [(&comb.envelopes, theme_colours().envelope, 1.0), (&comb.outlines, theme_colours().ink, 1.6)]
            {
                lines
                    .iter()
                    .for_each(|line| plot.line(Line::new("", line.clone()).color(ink).width(width).allow_hover(false)));
            }
            plot.pointer_coordinate().and_then(|at| comb.nearest([at.x, at.y]))
        });
        if let Some(tooth) = shown.inner.filter(|_| shown.response.hovered()) {
            ui.painter().circle_filled(
                shown.transform.position_from_point(&tooth.root.into()),
                3.5,
                theme_colours().accent,
            );
            let text = format!(
                "curvature {} {unit},  radius {} {}",
                significant(tooth.curvature, 3),
                significant(1.0 / tooth.curvature.abs(), 3),
                display.units
            );
            widgets::plot_reading(ui, shown.response.rect, text);
        }
    }
}
