//! The panel of a blade that is designed from a base profile and stations along its span.

use bevy_egui::egui::{self, Ui};

use crate::model::Units;
use crate::parts::designed::{BaseSpec, BladeStation, CamberSpec, DesignedSpec, Seating, Stacking};
use crate::text::rounded;
use crate::viewer::ui::inspector::controls::laminate::laminate_group;
use crate::viewer::ui::inspector::controls::rows::{OptionalRow, blade_count_row};
use crate::viewer::ui::inspector::part_panel::{PanelContext, PartPanel};
use crate::viewer::ui::widgets::{
    FIELD_WIDTH, button, dropdown, dropdown_row, heading, length_field, number_field, row, signed_length_field, table,
    variant_row,
};

const SECTION_SURFACES: [(Seating, &str); 2] = [(Seating::Planes, "Planes"), (Seating::Cylinders, "Cylinders")];
const STACKING_LINES: [(Stacking, &str); 3] = [
    (Stacking::Centroid, "Centroids"),
    (Stacking::LeadingEdge, "Leading edge"),
    (Stacking::TrailingEdge, "Trailing edge"),
];

impl PartPanel for DesignedSpec {
    fn parameter_rows(&mut self, ui: &mut Ui, _context: &mut PanelContext) {
        let mut families = [
            (BaseSpec::C4, "C4"),
            (BaseSpec::Naca65, "NACA 65"),
            (BaseSpec::Naca4("0010".into()), "NACA 4-digit"),
            (BaseSpec::DoubleCircularArc, "Double arc"),
        ];
        variant_row(ui, "Profile", "The family of the base profile", &mut self.profile, &mut families);
        if let BaseSpec::Naca4(digits) = &mut self.profile {
            row(ui, "Digits", |ui| ui.add(egui::TextEdit::singleline(digits).char_limit(4).desired_width(FIELD_WIDTH)))
                .on_hover_text("The maximum camber, its position, and the thickness");
        }
        dropdown_row(
            ui,
            "Sections on",
            "Whether the sections lie in planes, or on cylinders about the axis",
            &mut self.on,
            &SECTION_SURFACES,
        );
        dropdown_row(
            ui,
            "Stacking line",
            "The point of each section that lies on the stacking line",
            &mut self.stacking,
            &STACKING_LINES,
        );
        blade_count_row(ui, &mut self.count, 24, "one");
    }

    fn groups(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        station_group(ui, &mut self.stations, context);
        laminate_group(ui, &mut self.laminate, context);
    }
}

/// Chooses a station and edits it, and offers to add and to remove stations.
fn station_group(ui: &mut Ui, stations: &mut Vec<BladeStation>, context: &mut PanelContext) {
    let selected = &mut *context.selected_station;
    heading(ui, "Station");
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for index in 0..stations.len() {
            ui.selectable_value(selected, index, (index + 1).to_string())
                .on_hover_text("Edits this station; 1 is the root");
        }
    });
    let Some(last) = stations.len().checked_sub(1) else { return };
    *selected = last.min(*selected);
    let span = (stations[last].at - stations[0].at).abs().max(stations[0].chord.abs());
    let measured = context.span_rows.iter().filter(|row| row.is_given).nth(*selected);
    // Until the blade has been measured, a section is taken to be 10 % thick.
    let thickness = measured.map_or(0.1 * stations[*selected].chord, |row| row.thickness);
    table(ui, "station", |ui| station_rows(ui, &mut stations[*selected], span, thickness, context.units));
    ui.horizontal(|ui| {
        if button(ui, true, "Add", "Adds a station halfway to the next") {
            let before = (*selected).min(last.saturating_sub(1));
            stations.insert(before + 1, halfway(&stations[before], &stations[last.min(before + 1)]));
            *selected = before + 1;
        }
        if button(ui, stations.len() > 2, "Remove", "Removes this station") {
            stations.remove(*selected);
        }
    });
}

/// The blade's `span` sets the speed of a drag, and the station's present `thickness` gives the initial values.
fn station_rows(ui: &mut Ui, station: &mut BladeStation, span: f64, thickness: f64, units: Units) {
    let offset_row = |ui: &mut Ui, label: &str, hint: &str, value: &mut f64| {
        row(ui, label, |ui| signed_length_field(ui, value, span / 400.0, units).on_hover_text(hint));
    };
    offset_row(ui, "Position", "The height of the section's plane, or the radius of its cylinder", &mut station.at);
    row(ui, "Chord", |ui| length_field(ui, &mut station.chord, span / 100.0, units));
    for (label, hint, value, initial) in [
        ("Thickness", "The section's maximum thickness", &mut station.thickness, thickness),
        ("LE radius", "The radius of the leading edge", &mut station.edge_radii.leading, 0.12 * thickness),
        ("TE radius", "The radius of the trailing edge", &mut station.edge_radii.trailing, 0.06 * thickness),
    ] {
        OptionalRow { label, hint, unset: "from profile" }
            .show(ui, value, rounded(initial, 3), |ui, value| length_field(ui, value, initial / 10.0, units));
    }
    camber_rows(ui, &mut station.camber);
    angle_row(ui, "Stagger", "The angle between the chord and the axis", &mut station.stagger);
    offset_row(ui, "Lean", "How far the section is moved round the axis", &mut station.lean);
    offset_row(ui, "Sweep", "How far the section is moved downstream", &mut station.sweep);
}

fn camber_rows(ui: &mut Ui, camber: &mut Option<CamberSpec>) {
    // A change between arc and parabola keeps the angle.
    let angle = camber_angle(camber).unwrap_or(20.0);
    let peak = if let Some(CamberSpec::Parabola { peak, .. }) = *camber { peak } else { 0.4 };
    let lines = [
        (None, "From profile"),
        (Some(CamberSpec::Arc(angle)), "Circular arc"),
        (Some(CamberSpec::Parabola { angle, peak }), "Parabola"),
    ];
    row(ui, "Camber line", |ui| {
        dropdown(ui, "The shape of this section's camber line", FIELD_WIDTH, camber, &lines, "From points")
    });
    if let Some(CamberSpec::Arc(angle) | CamberSpec::Parabola { angle, .. }) = camber {
        angle_row(ui, "Camber", "The angle through which the camber line turns", angle);
    }
    if let Some(CamberSpec::Parabola { peak, .. }) = camber {
        row(ui, "Max camber at", |ui| ui.add(number_field(peak, 0.002).range(0.26..=0.74).suffix(" chords")));
    }
}

fn angle_row(ui: &mut Ui, label: &str, hint: &str, angle_deg: &mut f64) {
    let field = number_field(angle_deg, 0.25).range(-170.0..=170.0).clamp_existing_to_range(false).suffix("°");
    row(ui, label, |ui| ui.add(field).on_hover_text(hint));
}

/// The angle through which a camber line turns, if it is given by one.
fn camber_angle(camber: &Option<CamberSpec>) -> Option<f64> {
    match camber {
        Some(CamberSpec::Arc(angle) | CamberSpec::Parabola { angle, .. }) => Some(*angle),
        _ => None,
    }
}

/// The mean of two stations. An optional length is set only if both have it, and the kind of camber line is the first's.
fn halfway(first: &BladeStation, second: &BladeStation) -> BladeStation {
    let mean = |a: f64, b: f64| rounded((a + b) / 2.0, 6);
    let mean_if_both = |a: Option<f64>, b: Option<f64>| Some(mean(a?, b?));
    let mut middle = BladeStation {
        at: mean(first.at, second.at),
        chord: mean(first.chord, second.chord),
        thickness: mean_if_both(first.thickness, second.thickness),
        stagger: mean(first.stagger, second.stagger),
        lean: mean(first.lean, second.lean),
        sweep: mean(first.sweep, second.sweep),
        ..first.clone()
    };
    middle.edge_radii.leading = mean_if_both(first.edge_radii.leading, second.edge_radii.leading);
    middle.edge_radii.trailing = mean_if_both(first.edge_radii.trailing, second.edge_radii.trailing);
    if let Some(CamberSpec::Arc(angle) | CamberSpec::Parabola { angle, .. }) = &mut middle.camber
        && let Some(second_angle) = camber_angle(&second.camber)
    {
        *angle = mean(*angle, second_angle);
    }
    middle
}
