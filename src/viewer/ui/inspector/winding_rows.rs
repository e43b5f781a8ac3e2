//! A wound part's layers and machine in the right panel.

use bevy_egui::egui::Ui;

use super::layer_rows::{LAYER_NAME, count_row, edit_selected};
use super::tape_rows::{own_tape_rows, tape_rows};
use crate::model::{Controller, LayeredBody, Machine, Motion, Tape, Units};
use crate::parts::wound::{Winding, WindingSpec, WoundSpec};
use crate::scene::View;
use crate::text::rounded;
use crate::viewer::ui::widgets::{FIELD_WIDTH, choice, heading, length, number, optional, row, table, text_row, tick};

const CONTROLLERS: [(Controller, &str); 3] =
    [(Controller::LinuxCnc, "LinuxCNC"), (Controller::Grbl, "GRBL"), (Controller::Marlin, "Marlin")];

pub fn winding_rows(ui: &mut Ui, spec: &mut WoundSpec, body: &LayeredBody, view: &mut View, units: Units) {
    edit_selected(ui, &mut spec.layers, Winding::layer_count, body, view, |ui, winding, selected| {
        kind_row(ui, winding);
        let (is_hoop, is_helical, own) =
            (matches!(winding, Winding::Hoop(_)), matches!(winding, Winding::Helical(_)), winding.spec_mut());
        text_row(ui, ["Name", LAYER_NAME], FIELD_WIDTH, &mut own.name);
        let (layer, [least, most]) = (&body.layers[selected - 1], body.stations.range());
        let Some(tape) = &layer.tape else { return };
        let radius = rounded(tape.surface.jet(tape.courses[0].0[0].heading.uv).point.coords.xy().norm(), 3);
        if is_helical {
            let angle = rounded(layer.fibres.map_or(45.0, |fibres| fibres.angle_deg), 3);
            row(ui, "Angle", |ui| {
                optional(ui, &mut own.angle, angle, ["From the axis, at the widest section", "by radius"])
                    .map(|angle| ui.add(number(angle, 0.2).range(0.5..=89.5).suffix("°")))
            });
            if own.angle.is_none() && own.turn_radius.is_none() {
                own.turn_radius = Some(radius);
            }
        }
        if !is_hoop {
            let words = ["Of the circle on which the band's centre turns", "automatic"];
            row(ui, "Turning radius", |ui| {
                optional(ui, &mut own.turn_radius, radius, words).map(|value| length(ui, value, radius, units))
            });
        }
        for (label, value, fraction, hint) in [
            ("From", &mut own.from, 0.25, "Where along the axis it begins"),
            ("To", &mut own.to, 0.75, "Where along the axis it ends"),
        ] {
            row(ui, label, |ui| {
                optional(ui, value, rounded(least + (most - least) * fraction, 2), [hint, "automatic"])
                    .map(|value| ui.add(number(value, (most - least) / 400.0).suffix(format!(" {units}"))))
            });
        }
        if is_helical {
            helical_rows(ui, own, tape);
        }
        let count = own.count.unwrap_or(1);
        count_row(ui, &mut own.count, count);
        own_tape_rows(ui, &mut own.tape, body, selected, units);
    });
    tape_rows(ui, &mut spec.tape, body, units);
    machine_rows(ui, &mut spec.machine, body, units);
}

/// Another kind keeps only what every kind takes.
fn kind_row(ui: &mut Ui, winding: &mut Winding) {
    let own = winding.spec();
    let bare =
        WindingSpec { name: own.name.clone(), count: own.count, tape: own.tape.clone(), ..WindingSpec::default() };
    let mut kinds = [
        (Winding::Hoop(bare.clone()), "Hoop"),
        (Winding::Helical(WindingSpec { angle: Some(45.0), ..bare.clone() }), "Helical"),
        (Winding::Polar(bare), "Polar"),
    ];
    crate::viewer::ui::widgets::kind_row(
        ui,
        ["Winding", "Round the axis, at an angle to it, or in planes over the poles"],
        winding,
        &mut kinds,
    );
}

fn helical_rows(ui: &mut Ui, own: &mut WindingSpec, tape: &Tape) {
    let mut listed = tape.patterns.clone();
    listed.sort_by_key(|pattern| pattern.number);
    let labels: Vec<String> = listed
        .iter()
        .map(|pattern| match own.pattern == Some(pattern.number) {
            // The chosen one must fit the closed box.
            true => pattern.number.to_string(),
            false => format!("{}:  {} circuits, {:+.1}°", pattern.number, pattern.circuits, pattern.shift_deg),
        })
        .collect();
    let best = format!("Best ({})", tape.patterns.first().map_or(1, |pattern| pattern.number));
    let options: Vec<(Option<usize>, &str)> = [(None, if own.pattern.is_none() { &best[..] } else { "Best" })]
        .into_iter()
        .chain(listed.iter().zip(&labels).map(|(own, label)| (Some(own.number), &label[..])))
        .collect();
    row(ui, "Pattern", |ui| {
        choice(
            ui,
            "The number of starts round the part, with the circuits that it needs and the turn added to each",
            FIELD_WIDTH,
            &mut own.pattern,
            &options,
            "",
        )
    });
    row(ui, "Dwell", |ui| {
        optional(
            ui,
            &mut own.dwell,
            90.0,
            ["How far the mandrel turns at each end while the tape stays on its turning circle", "none"],
        )
        .map(|dwell| ui.add(number(dwell, 1.0).range(0.0..=3600.0).suffix("°")))
    });
    row(ui, "Ends", |ui| {
        tick(ui, &mut own.pins, "Held by pins", "The tape turns round pins, and needs no friction there")
    });
}

fn machine_rows(ui: &mut Ui, machine: &mut Machine, body: &LayeredBody, units: Units) {
    heading(ui, "Machine");
    table(ui, "machine", |ui| {
        row(ui, "Controller", |ui| {
            choice(ui, "The dialect of the G-code", FIELD_WIDTH, &mut machine.controller, &CONTROLLERS, "")
        });
        let mut axes = Motion::ALL.into_iter().filter(|&motion| machine.has(motion)).count() as u8;
        if row(ui, "Axes", |ui| {
            choice(
                ui,
                "Mandrel and carriage; with the cross feed; with a turning eye too",
                FIELD_WIDTH,
                &mut axes,
                &[(2, "2"), (3, "3"), (4, "4")],
                "",
            )
        }) {
            machine.axes = Some(axes);
        }
        let mut speed = machine.tape_speed(units) * units.in_metres();
        if row(ui, "Tape speed", |ui| ui.add(number(&mut speed, 0.2).range(0.01..=1e3).suffix(" m/min"))).changed() {
            machine.tape_speed = Some(rounded(speed / units.in_metres(), 6));
        }
        let start = rounded(5.0 * body.tapes().next().map_or(1.0, |(_, tape)| tape.width), 1);
        row(ui, "Clearance", |ui| {
            optional(ui, &mut machine.clearance, start, ["From the eye to the part", "automatic"])
                .map(|value| length(ui, value, start, units))
        });
    });
}
