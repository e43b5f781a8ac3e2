//! The panel of a filament-wound part: its mandrel, the selected layer, the tape and the winding machine.

use bevy_egui::egui::Ui;

use crate::model::{Controller, LayeredBody, Machine, Motion, Pattern, Tape, Units};
use crate::parts::wound::{Winding, WindingSpec, WoundSpec};
use crate::text::rounded;
use crate::viewer::ui::inspector::controls::layers::{
    axial_range_rows, layer_count_row, layer_name_row, selected_layer_group,
};
use crate::viewer::ui::inspector::controls::mandrel_shape::mandrel_rows;
use crate::viewer::ui::inspector::controls::rows::OptionalRow;
use crate::viewer::ui::inspector::controls::tape::{tape_group, tape_override_rows};
use crate::viewer::ui::inspector::part_panel::{PanelContext, PartPanel};
use crate::viewer::ui::widgets::{checkbox, dropdown_row, heading, number_field, row, table, variant_row};

const CONTROLLERS: [(Controller, &str); 3] =
    [(Controller::LinuxCnc, "LinuxCNC"), (Controller::Grbl, "GRBL"), (Controller::Marlin, "Marlin")];

impl PartPanel for WoundSpec {
    fn parameter_rows(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        if let Some(shape) = &mut self.mandrel {
            mandrel_rows(ui, shape, &mut self.tolerance, context);
        }
    }

    fn groups(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        let Some(body) = context.part.layers() else { return };
        selected_layer_group(ui, &mut self.layers, Winding::layer_count, body, context.view, |ui, winding, number| {
            winding_rows(ui, winding, body, number, context.units)
        });
        tape_group(ui, &mut self.tape, body, context.units);
        machine_group(ui, &mut self.machine, body, context.units);
    }

    /// The layers of a lay-up file are shown as if the scene listed them.
    fn is_shown_expanded(&self) -> bool {
        self.layup.is_some()
    }
}

/// `layer_number` is that of the layer of `body` which was built from this winding, counted from 1.
fn winding_rows(ui: &mut Ui, winding: &mut Winding, body: &LayeredBody, layer_number: usize, units: Units) {
    winding_kind_row(ui, winding);
    let is_hoop = matches!(winding, Winding::Hoop(_));
    let is_helical = matches!(winding, Winding::Helical(_));
    let spec = winding.spec_mut();
    layer_name_row(ui, &mut spec.name);

    let built = &body.layers[layer_number - 1];
    let Some(tape) = &built.tape else { return };
    let built_turning_radius = rounded(start_radius(tape), 3);
    if is_helical {
        let built_angle = rounded(built.fibres.map_or(45.0, |fibres| fibres.angle_deg), 3);
        OptionalRow {
            label: "Angle",
            hint: "The winding angle from the axis, at the widest section",
            unset: "from radius",
        }
        .show(ui, &mut spec.angle, built_angle, |ui, angle| {
            ui.add(number_field(angle, 0.2).range(0.5..=89.5).suffix("°"))
        });
        // A helical layer needs one of the two.
        if spec.angle.is_none() {
            spec.turn_radius.get_or_insert(built_turning_radius);
        }
    }
    if !is_hoop {
        OptionalRow {
            label: "Turning radius",
            hint: "The radius at which the band's centre turns back on the dome",
            unset: "automatic",
        }
        .length(ui, &mut spec.turn_radius, built_turning_radius, units);
    }
    axial_range_rows(ui, [&mut spec.from, &mut spec.to], ["automatic"; 2], body, units);
    if is_helical {
        pattern_row(ui, &mut spec.pattern, &tape.patterns);
        let hint = "How far the mandrel turns at each end while the tape stays on its turning circle";
        OptionalRow { label: "Dwell", hint, unset: "none" }.show(ui, &mut spec.dwell, 90.0, |ui, dwell| {
            ui.add(number_field(dwell, 1.0).range(0.0..=3600.0).suffix("°"))
        });
        row(ui, "Ends", |ui| {
            checkbox(ui, &mut spec.pins, "Held by pins", "The tape turns round pins, and needs no friction there")
        });
    }
    layer_count_row(ui, spec.count.unwrap_or(1), &mut spec.count);
    tape_override_rows(ui, &mut spec.tape, tape, units);
}

/// The distance from the axis at which the tape starts, which is on its turning circle.
fn start_radius(tape: &Tape) -> f64 {
    let start = &tape.courses[0].0[0];
    tape.surface.jet(start.heading.uv).point.coords.xy().norm()
}

/// Chooses hoop, helical or polar winding. A change keeps only the values that all three take.
fn winding_kind_row(ui: &mut Ui, winding: &mut Winding) {
    let present = winding.spec();
    let common = WindingSpec {
        name: present.name.clone(),
        count: present.count,
        tape: present.tape.clone(),
        ..WindingSpec::default()
    };
    let mut variants = [
        (Winding::Hoop(common.clone()), "Hoop"),
        (Winding::Helical(WindingSpec { angle: Some(45.0), ..common.clone() }), "Helical"),
        (Winding::Polar(common), "Polar"),
    ];
    let hint = "Hoop runs round the axis, helical at an angle to it, and polar in planes over the poles";
    variant_row(ui, "Winding", hint, winding, &mut variants);
}

/// Chooses among the winding `patterns` that close, of which the first is the one that was built.
fn pattern_row(ui: &mut Ui, chosen: &mut Option<usize>, patterns: &[Pattern]) {
    let automatic = match (&chosen, patterns.first()) {
        (None, built) => format!("Best ({})", built.map_or(1, |pattern| pattern.number)),
        (Some(_), _) => "Best".to_owned(),
    };
    // The chosen pattern's label is short, since it must also fit the closed list.
    let label = |pattern: &Pattern| match *chosen == Some(pattern.number) {
        true => pattern.number.to_string(),
        false => format!("{}:  {} circuits, {:+.1}°", pattern.number, pattern.circuits, pattern.shift_deg),
    };
    let mut labelled: Vec<(Option<usize>, String)> =
        patterns.iter().map(|pattern| (Some(pattern.number), label(pattern))).collect();
    labelled.push((None, automatic));
    labelled.sort_by_key(|(number, _)| *number);
    let options: Vec<(Option<usize>, &str)> =
        labelled.iter().map(|(number, label)| (*number, label.as_str())).collect();
    let hint = "The number of starts round the part, with the circuits that it needs and the turn added to each";
    dropdown_row(ui, "Pattern", hint, chosen, &options);
}

fn machine_group(ui: &mut Ui, machine: &mut Machine, body: &LayeredBody, units: Units) {
    heading(ui, "Machine");
    table(ui, "machine", |ui| {
        dropdown_row(ui, "Controller", "The dialect of the G-code", &mut machine.controller, &CONTROLLERS);

        let mut axes = Motion::ALL.into_iter().filter(|&motion| machine.has(motion)).count() as u8;
        let hint = "2 is the mandrel and the carriage, 3 adds the cross feed, and 4 a rotating payout eye";
        if dropdown_row(ui, "Axes", hint, &mut axes, &[(2, "2"), (3, "3"), (4, "4")]) {
            machine.axes = Some(axes);
        }

        let mut metres_per_minute = machine.tape_speed(units) * units.in_metres();
        if row(ui, "Tape speed", |ui| {
            ui.add(number_field(&mut metres_per_minute, 0.2).range(0.01..=1e3).suffix(" m/min"))
        })
        .changed()
        {
            machine.tape_speed = Some(rounded(metres_per_minute / units.in_metres(), 6));
        }

        let tape_width = body.tapes().next().map_or(1.0, |(_, tape)| tape.width);
        OptionalRow { label: "Clearance", hint: "The distance from the payout eye to the part", unset: "automatic" }
            .length(ui, &mut machine.clearance, rounded(5.0 * tape_width, 1), units);
    });
}
