//! The right half of the top bar: viewpoint, overlay and cut.

use bevy_egui::egui::{self, Ui};

use crate::analysis::{Cut, Reach};
use crate::model::Axis;
use crate::scene::{Cutaway, Overlay, Viewpoint};
use crate::text::rounded;
use crate::viewer::render::Stage;
use crate::viewer::ui::actions::{colour_by, look_from, overlays};
use crate::viewer::ui::widgets::{choice, number, tick};

const VIEWPOINTS: [&str; 9] = ["Isometric", "Dimetric", "Trimetric", "Front", "Back", "Left", "Right", "Top", "Bottom"];

const OVERLAYS: [(Overlay, &str); 18] = [
    (Overlay::None, "Plain"),
    (Overlay::Deviation, "Deviation"),
    (Overlay::Material, "Material"),
    (Overlay::Angle, "Fibre angle"),
    (Overlay::Plies, "Number of plies"),
    (Overlay::Slippage, "Slippage"),
    (Overlay::Bridging, "Bridging"),
    (Overlay::Gaps, "Gaps and overlaps"),
    (Overlay::Steering, "Steering radius"),
    (Overlay::Normals, "Normals"),
    (Overlay::Gaussian, "Gaussian curvature"),
    (Overlay::Mean, "Mean curvature"),
    (Overlay::K1, "Curvature k₁"),
    (Overlay::K2, "Curvature k₂"),
    (Overlay::Radius, "Least radius"),
    (Overlay::Fairness, "Fairness"),
    (Overlay::Zebra, "Zebra"),
    (Overlay::Thickness, "Wall thickness"),
];

#[derive(Default)]
pub struct Toolbar {
    /// For a kind of cut, the parts on show and whether as a row.
    reach: Option<((Cut, u64, bool), Reach)>,
}

impl Toolbar {
    pub fn show(&mut self, ui: &mut Ui, stage: &mut Stage) {
        let has_layers = stage.actors.iter().any(|actor| actor.volume.is_some());
        let meaningful = overlays(stage.actors.iter().flat_map(|actor| [&*actor.whole.part, &*actor.built.part]));
        let mut offered: Vec<_> = OVERLAYS.into_iter().filter(|(overlay, _)| meaningful.contains(overlay)).collect();
        if has_layers {
            offered[0].1 = "By layer";
        }
        let view = &mut stage.view;
        let (mut from, mut overlay) = (view.from, view.overlay);
        let viewpoints: Vec<(Viewpoint, &str)> =
            Viewpoint::NAMED.iter().map(|(named, _)| *named).zip(VIEWPOINTS).collect();
        if choice(
            ui,
            "Where the model is seen from. The keys 1 to 9 pick a view",
            96.0,
            &mut from,
            &viewpoints,
            "Free view",
        ) {
            look_from(view, from);
        }
        if ui.button("Fit").on_hover_text("Shows the whole model (F)").clicked() {
            view.focus = None;
        }
        if choice(ui, "What colours the surface. O steps through the overlays", 152.0, &mut overlay, &offered, "") {
            colour_by(view, overlay);
        }
        self.cut_controls(ui, stage);
    }

    fn cut_controls(&mut self, ui: &mut Ui, stage: &mut Stage) {
        let normal = match stage.view.level_cut() {
            Some(Cut::Plane(normal, _)) => normal,
            _ => stage.any_composition().camera.frame.toward.map(|component| (component * 1e3).round() / 1e3),
        };
        let [x, y, z] = Axis::ALL.map(|axis| Some(Cutaway::At(Cut::Across(axis, 0.0))));
        let kinds = [
            (None, "No cut"),
            (Some(Cutaway::Quarter), "Quarter cut"),
            (Some(Cutaway::Half), "Half cut"),
            (Some(Cutaway::At(Cut::Radius(0.0))), "Cut at radius"),
            (x, "Cut at x"),
            (y, "Cut at y"),
            (z, "Cut at z"),
            (Some(Cutaway::At(Cut::Angle(0.0))), "Cut at angle"),
            (Some(Cutaway::At(Cut::Plane(normal, 0.0))), "Cut facing me"),
        ];
        let mut kind = stage.view.level_cut().map(|cut| Cutaway::At(cut.at(0.0))).or(stage.view.cut);
        let is_new = choice(ui, "Cuts the model open, and shows the section below", 112.0, &mut kind, &kinds, "");
        let Some(Cutaway::At(kind)) = kind else {
            if is_new {
                (stage.view.cut, stage.view.whole) = (kind, false);
            }
            return;
        };
        let key = (kind, stage.cast_version, stage.view.row);
        self.reach.take_if(|(known, _)| *known != key);
        let (_, reach) = *self.reach.get_or_insert_with(|| {
            (key, Reach::of(stage.actors.iter().map(|actor| &*actor.built.part), kind, stage.view.row))
        });
        if reach.least > reach.most {
            return;
        }
        let middle = rounded(reach.middle(), 4);
        let mut value = stage.view.level_cut().filter(|_| !is_new).map_or(middle, Cut::value);
        ui.spacing_mut().slider_width = 130.0;
        ui.add(
            egui::Slider::new(&mut value, reach.least..=reach.most)
                .show_value(false)
                .clamping(egui::SliderClamping::Never),
        )
        .on_hover_text("Where the cut lies");
        let unit = if matches!(kind, Cut::Angle(_)) { "°".into() } else { format!(" {}", stage.units) };
        ui.add(number(&mut value, (reach.most - reach.least) / 400.0).suffix(unit));
        if !is_new && Some(value) != stage.view.level_cut().map(Cut::value) {
            // The view would otherwise be fitted anew at every step of the slider.
            stage.view.focus = Some(stage.any_composition().camera.focus);
        }
        stage.view.cut = Some(Cutaway::At(kind.at(value)));
        tick(ui, &mut stage.view.whole, "Line only", "Draws where the cut runs, and leaves the part whole");
    }
}
