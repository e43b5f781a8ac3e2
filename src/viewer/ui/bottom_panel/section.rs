//! The Section tab of a part without layers: the cut drawn flat, with its curvature comb.

use std::sync::Arc;

use bevy_egui::egui::{self, Ui};

use crate::analysis::charts::{SectionComb, SectionOptions, middle_cut, section_with_comb};
use crate::analysis::{self, Cut, CutSurface, SectionCurve};
use crate::model::{Part, Units};
use crate::text::{rounded, significant};
use crate::viewer::meshing::BuiltPart;
use crate::viewer::ui::chart_view::ChartView;
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::widgets::checkbox;

/// The tab's settings, and the section that it last traced.
#[derive(Default)]
pub struct SectionTab {
    options: SectionOptions,
    traced: Option<TracedSection>,
}

/// Tracing a section is too slow for every frame, so it is kept until the part or the view's cut changes.
struct TracedSection {
    part: Arc<Part>,
    /// The view's cut at the time.
    view_cut: Option<Cut>,
    /// The cut that was traced: the view's, or else one through the middle of the part.
    cut: Cut,
    surface: CutSurface,
    curves: Vec<SectionCurve>,
}

impl TracedSection {
    fn new(built: &BuiltPart, view_cut: Option<Cut>) -> Self {
        let part = built.part.clone();
        let cut = view_cut.unwrap_or_else(|| middle_cut(&part));
        let surface = cut.surface(&part);
        Self { curves: analysis::section(&part, built.section_mesh(), surface), part, view_cut, cut, surface }
    }
}

impl SectionTab {
    /// Shows the controls that stand in the row of tabs.
    pub fn controls(&mut self, ui: &mut Ui) {
        ui.weak("Comb");
        ui.add(egui::Slider::new(&mut self.options.comb_scale, 0.1..=10.0).logarithmic(true).show_value(false))
            .on_hover_text("The scale of the curvature comb");
        checkbox(
            ui,
            &mut self.options.is_aligned_to_chord,
            "Align to chord",
            "Rotates the section so that its chord is horizontal",
        );
        if let Some(traced) = &self.traced {
            ui.weak(cut_label(traced.cut));
        }
    }

    /// Shows the section, and the curvature at the tooth nearest to the cursor.
    pub fn show(&mut self, ui: &mut Ui, built: &BuiltPart, view_cut: Option<Cut>, units: Units) {
        self.traced.take_if(|traced| !Arc::ptr_eq(&traced.part, &built.part) || traced.view_cut != view_cut);
        let traced = self.traced.get_or_insert_with(|| TracedSection::new(built, view_cut));
        let Some(comb) = SectionComb::new(&traced.curves, &traced.surface, self.options) else {
            ui.weak("The cut misses this part.");
            return;
        };
        let shown = ChartView::new(&section_with_comb(&comb, units)).show(ui);
        if let Some(tooth) = shown.cursor().and_then(|cursor| comb.nearest_tooth(cursor)) {
            ui.painter().circle_filled(shown.on_screen(tooth.root), 3.5, theme_colours().accent);
            let [curvature, radius] = [tooth.curvature, 1.0 / tooth.curvature.abs()].map(|value| significant(value, 3));
            shown.readout(ui, format!("curvature {curvature} {units}⁻¹,  radius {radius} {units}"));
        }
    }
}

/// A cut in words, such as "radius = 230".
pub fn cut_label(cut: Cut) -> String {
    cut.at(rounded(cut.value(), 5)).to_string().replace('=', " = ")
}
