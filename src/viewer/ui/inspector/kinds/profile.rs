//! The panel of a profile that is fitted with Bezier curves.

use bevy_egui::egui::Ui;

use crate::model::{Part, Profile, Units};
use crate::parts::designed::{BaseSpec, BladeStation, DesignedSpec};
use crate::parts::profile::{Optimiser, ProfileSpec};
use crate::scene::PartSpec;
use crate::text::rounded;
use crate::viewer::ui::inspector::controls::rows::OptionalRow;
use crate::viewer::ui::inspector::part_panel::{PanelContext, PartPanel};
use crate::viewer::ui::widgets::{button, dropdown_row, number_field, row};

const OPTIMISERS: [(Optimiser, &str); 2] =
    [(Optimiser::GaussNewton, "Gauss-Newton"), (Optimiser::GradientDescent, "Gradient descent")];
/// The stations that a blade designed from the profile starts with: the position in chords, and the stagger in degrees.
const INITIAL_STATIONS: [(f64, f64); 3] = [(2.0, 20.0), (3.0, 35.0), (4.0, 45.0)];
const MAX_EDGE_ANGLE_DEG: f64 = 80.0;

impl PartPanel for ProfileSpec {
    fn parameter_rows(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        let Some(profile) = context.part.details.profile() else { return };
        OptionalRow {
            label: "Tolerance",
            hint: "How far the worst point may lie from the curve",
            unset: "0.015 % chord",
        }
        .length(ui, &mut self.tolerance, rounded(profile.tolerance, 2), context.units);
        // Curves whose control points were dragged are not fitted, so the settings of the fit do not apply.
        if self.drawn.is_some() {
            if row(ui, "Curve", |ui| {
                button(ui, true, "Refit", "Discards the moved control points, and fits the curves again")
            }) {
                self.drawn = None;
            }
            return;
        }
        edge_rows(ui, self, profile, context.units);
        dropdown_row(
            ui,
            "Optimiser",
            "How the curves are fitted. Gauss-Newton is much faster",
            &mut self.optimiser,
            &OPTIMISERS,
        );
    }

    fn conversion(&self, ui: &mut Ui, part: &Part) -> Option<PartSpec> {
        let chord = rounded(part.details.profile()?.chord(), 3);
        let station =
            |(position, stagger)| BladeStation { at: position * chord, chord, stagger, ..BladeStation::default() };
        ui.add_space(6.0);
        let hint = "Stacks this profile at three stations, which you can then edit";
        button(ui, true, "Design a blade from this profile", hint).then(|| {
            PartSpec::Designed(DesignedSpec {
                profile: BaseSpec::Fitted(Box::new(self.clone())),
                stations: INITIAL_STATIONS.map(station).to_vec(),
                ..DesignedSpec::default()
            })
        })
    }
}

/// Lets the user fix the edges' radii, and their angles if the profile is symmetric. Each starts from its fitted value.
fn edge_rows(ui: &mut Ui, spec: &mut ProfileSpec, profile: &Profile, units: Units) {
    let radii = [("LE radius", &mut spec.edge_radii.leading), ("TE radius", &mut spec.edge_radii.trailing)];
    for ((label, radius), circle) in radii.into_iter().zip(profile.curves.circles) {
        // A blunt edge has no circle.
        let Some(circle) = circle else { continue };
        // A sharp edge is fitted with a radius of zero, from which the field could not be dragged.
        let fitted = rounded(circle.radius.max(1e-4 * profile.chord()), 3);
        OptionalRow { label, hint: "Fixes the radius of this edge", unset: "fitted" }.length(ui, radius, fitted, units);
    }
    if !profile.is_symmetric() {
        return;
    }
    let angles = [("LE angle", &mut spec.edge_angles.leading), ("TE angle", &mut spec.edge_angles.trailing)];
    for ((label, angle), fitted) in angles.into_iter().zip(profile.angles_deg(0)) {
        let words =
            OptionalRow { label, hint: "Fixes the angle between the side and the chord at this edge", unset: "fitted" };
        words.show(ui, angle, rounded(fitted, 3).min(MAX_EDGE_ANGLE_DEG), |ui, angle| {
            ui.add(number_field(angle, 0.1).range(-MAX_EDGE_ANGLE_DEG..=MAX_EDGE_ANGLE_DEG).suffix("°"))
        });
    }
}
