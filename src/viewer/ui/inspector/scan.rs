//! The inspector's group for a scan that is compared with the selected part.

use bevy_egui::egui::{self, Ui};

use super::part_panel::PanelContext;
use crate::analysis::summary::brief_scan_facts;
use crate::figure::magnification;
use crate::model::{Part, Units};
use crate::scene::{Overlay, ScanSpec, View};
use crate::viewer::ui::actions::colour_by;
use crate::viewer::ui::widgets::{self, button, checkbox, dropdown_row, heading, row, table};

/// Shows the scan's settings and results. It shows even if the comparison failed, so that it can be mended or removed.
pub fn scan_group(ui: &mut Ui, scan: &mut Option<ScanSpec>, context: &mut PanelContext) {
    let Some(spec) = scan else { return };
    let (part, units) = (context.part, context.units);
    let mut is_removed = false;
    heading(ui, "Scan");
    table(ui, "scan", |ui| {
        setting_rows(ui, spec, part, units);
        vectors_row(ui, part, context.view);
        for (label, value) in part.comparison().into_iter().flat_map(|comparison| brief_scan_facts(comparison, units)) {
            row(ui, label, |ui| ui.label(value));
        }
        is_removed = row(ui, "", |ui| button(ui, true, "Remove scan", "Ends the comparison. The file is left alone"));
    });
    if is_removed {
        *scan = None;
        context.view.scan_hairs = false;
        if context.view.overlay == Overlay::Deviation {
            colour_by(context.view, Overlay::None);
        }
    }
}

fn setting_rows(ui: &mut Ui, spec: &mut ScanSpec, part: &Part, units: Units) {
    let file_name = spec.points.rsplit(['/', '\\']).next().unwrap_or_default();
    row(ui, "File", |ui| ui.add(egui::Label::new(file_name).truncate()));
    let alignments = [(true, "Best fit"), (false, "None")];
    dropdown_row(ui, "Alignment", "Whether the scan is first moved onto the model", &mut spec.align, &alignments);
    let stated_units = Units::ALL.map(|units| (Some(units), units.symbol()));
    let unit_options: Vec<_> = [(None, "Automatic")].into_iter().chain(stated_units).collect();
    dropdown_row(ui, "Units", "The units of the scan's coordinates", &mut spec.units, &unit_options);
    if let Some(present) = spec.tolerance.or(part.comparison().map(|comparison| comparison.summary.tolerance)) {
        let mut tolerance = present;
        row(ui, "Tolerance ±", |ui| widgets::length_field(ui, &mut tolerance, 0.0, units));
        if tolerance != present && tolerance > 0.0 {
            spec.tolerance = Some(tolerance);
        }
    }
}

fn vectors_row(ui: &mut Ui, part: &Part, view: &mut View) {
    row(ui, "Vectors", |ui| {
        let hint = "Draws magnified deviation vectors: red for excess material, and blue for missing material";
        checkbox(ui, &mut view.scan_hairs, "", hint);
        if let Some(present) = magnification(part, view).filter(|_| view.scan_hairs) {
            let mut factor = present;
            ui.add(widgets::number_field(&mut factor, present / 100.0).range(0.1..=1e6).prefix("× "))
                .on_hover_text("The magnification of the deviation vectors");
            if factor != present {
                view.magnify = Some(factor);
            }
        }
    });
}
