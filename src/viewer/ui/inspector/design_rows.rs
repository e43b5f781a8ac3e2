//! A designed blade's parameters in the right panel.

use bevy_egui::egui::{self, Ui};

use super::blade_rows::count_row;
use crate::analysis::SpanRow;
use crate::model::Units;
use crate::parts::designed::{BaseSpec, CamberSpec, DesignedSpec, Seating, Stacking, Station};
use crate::text::rounded;
use crate::viewer::ui::widgets::{
    FIELD_WIDTH, button, choice, heading, kind_row, length, number, optional, row, table,
};

const SEATINGS: [(Seating, &str); 2] = [(Seating::Planes, "Planes"), (Seating::Cylinders, "Cylinders")];
const STACKINGS: [(Stacking, &str); 3] = [
    (Stacking::Centroid, "Centroids"),
    (Stacking::LeadingEdge, "Leading edge"),
    (Stacking::TrailingEdge, "Trailing edge"),
];

pub fn design_rows(ui: &mut Ui, spec: &mut DesignedSpec) {
    let mut kinds = [
        (BaseSpec::C4, "C4"),
        (BaseSpec::Naca65, "NACA 65"),
        (BaseSpec::Naca4("0010".into()), "NACA 4-digit"),
        (BaseSpec::DoubleCircularArc, "Double arc"),
    ];
    kind_row(ui, ["Profile", "The family of the base profile"], &mut spec.profile, &mut kinds);
    if let BaseSpec::Naca4(digits) = &mut spec.profile {
        row(ui, "Digits", |ui| {
            ui.add(egui::TextEdit::singleline(digits).char_limit(4).desired_width(FIELD_WIDTH))
                .on_hover_text("Camber, its place, and thickness")
        });
    }
    row(ui, "Sections on", |ui| {
        choice(
            ui,
            "Whether the sections lie in planes, or on cylinders about the axis",
            FIELD_WIDTH,
            &mut spec.on,
            &SEATINGS,
            "",
        )
    });
    row(ui, "Stacking line", |ui| {
        choice(ui, "The points of the sections that stand on one line", FIELD_WIDTH, &mut spec.stacking, &STACKINGS, "")
    });
    count_row(ui, &mut spec.count, 24, "one");
}

/// `measured` is the blade as it was last built.
pub fn station_rows(
    ui: &mut Ui,
    stations: &mut Vec<Station>,
    selected: &mut usize,
    measured: &[SpanRow],
    units: Units,
) {
    heading(ui, "Station");
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        (0..stations.len()).for_each(|index| {
            _ = ui
                .selectable_value(selected, index, (index + 1).to_string())
                .on_hover_text("Edits this station; 1 is the root")
        });
    });
    let Some(last) = stations.len().checked_sub(1) else { return };
    *selected = last.min(*selected);
    let span = (stations[last].at - stations[0].at).abs().max(stations[0].chord.abs());
    let thickness = measured
        .iter()
        .filter(|row| row.is_given)
        .nth(*selected)
        .map_or(0.1 * stations[*selected].chord, |row| row.thickness);
    table(ui, "station", |ui| fields(ui, &mut stations[*selected], span, thickness, units));
    ui.horizontal(|ui| {
        if ui.button("Add").on_hover_text("Adds one halfway to the next").clicked() {
            let before = (*selected).min(last.saturating_sub(1));
            stations.insert(before + 1, halfway(&stations[before], &stations[last.min(before + 1)]));
            *selected = before + 1;
        }
        if button(ui, stations.len() > 2, "Remove", "Removes this station") {
            stations.remove(*selected);
        }
    });
}

fn halfway(first: &Station, second: &Station) -> Station {
    let mean = |a: f64, b: f64| rounded((a + b) / 2.0, 6);
    let of_given = |a: Option<f64>, b: Option<f64>| Some(mean(a?, b?));
    let mut own = Station {
        at: mean(first.at, second.at),
        chord: mean(first.chord, second.chord),
        thickness: of_given(first.thickness, second.thickness),
        stagger: mean(first.stagger, second.stagger),
        lean: mean(first.lean, second.lean),
        sweep: mean(first.sweep, second.sweep),
        ..first.clone()
    };
    own.edge_radii.leading = of_given(first.edge_radii.leading, second.edge_radii.leading);
    own.edge_radii.trailing = of_given(first.edge_radii.trailing, second.edge_radii.trailing);
    if let (Some(CamberSpec::Arc(angle) | CamberSpec::Parabola { angle, .. }), Some(other)) =
        (&mut own.camber, turn(second))
    {
        *angle = mean(*angle, other);
    }
    own
}

fn turn(station: &Station) -> Option<f64> {
    if let Some(CamberSpec::Arc(angle) | CamberSpec::Parabola { angle, .. }) = station.camber {
        Some(angle)
    } else {
        None
    }
}

fn fields(ui: &mut Ui, station: &mut Station, span: f64, thickness: f64, units: Units) {
    let offset = |ui: &mut Ui, label: &str, hint: &str, value: &mut f64| {
        row(ui, label, |ui| _ = ui.add(number(value, span / 400.0).suffix(format!(" {units}"))).on_hover_text(hint))
    };
    let degrees = |ui: &mut Ui, label: &str, hint: &str, value: &mut f64| {
        row(ui, label, |ui| {
            _ = ui
                .add(number(value, 0.25).range(-170.0..=170.0).clamp_existing_to_range(false).suffix("°"))
                .on_hover_text(hint)
        })
    };
    offset(ui, "Position", "The height of its plane, or the radius of its cylinder", &mut station.at);
    row(ui, "Chord", |ui| length(ui, &mut station.chord, span / 100.0, units));
    for (label, value, start, hint) in [
        ("Thickness", &mut station.thickness, thickness, "The greatest"),
        ("LE radius", &mut station.edge_radii.leading, 0.12 * thickness, "The radius of the leading edge"),
        ("TE radius", &mut station.edge_radii.trailing, 0.06 * thickness, "The radius of the trailing edge"),
    ] {
        row(ui, label, |ui| {
            optional(ui, value, rounded(start, 3), [hint, "from profile"])
                .map(|value| length(ui, value, start / 10.0, units))
        });
    }
    let angle = turn(station).unwrap_or(20.0);
    let peak = if let Some(CamberSpec::Parabola { peak, .. }) = station.camber { peak } else { 0.4 };
    let lines = [
        (None, "From profile"),
        (Some(CamberSpec::Arc(angle)), "Circular arc"),
        (Some(CamberSpec::Parabola { angle, peak }), "Parabola"),
    ];
    row(ui, "Camber line", |ui| {
        choice(ui, "The shape of this section's mean line", FIELD_WIDTH, &mut station.camber, &lines, "From points")
    });
    if let Some(CamberSpec::Arc(angle) | CamberSpec::Parabola { angle, .. }) = &mut station.camber {
        degrees(ui, "Camber", "How far the camber line turns", angle);
    }
    if let Some(CamberSpec::Parabola { peak, .. }) = &mut station.camber {
        row(ui, "Max camber at", |ui| ui.add(number(peak, 0.002).range(0.26..=0.74).suffix(" chords")));
    }
    degrees(ui, "Stagger", "Of the chord, from the axis", &mut station.stagger);
    offset(ui, "Lean", "How far it is moved round the axis", &mut station.lean);
    offset(ui, "Sweep", "How far it is moved downstream", &mut station.sweep);
}
