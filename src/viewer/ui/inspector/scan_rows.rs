//! A scan in the panels: its settings and figures on the right, and its histogram below.

use bevy_egui::egui::{self, Ui};
use egui_plot::{Bar, BarChart, LineStyle, VLine};

use crate::figure::{ColourScale, magnification};
use crate::model::{DeviationSummary, Histogram, Part, Units};
use crate::scene::{Overlay, ScanSpec, View};
use crate::text::{counted, significant};
use crate::viewer::ui::actions::colour_by;
use crate::viewer::ui::bottom_panel::round_steps;
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::widgets::{self, FIELD_WIDTH, button, choice, heading, row, table};

/// It shows even if the scan could not be compared, so that it can be mended or removed.
pub fn scan_rows(ui: &mut Ui, scan: &mut Option<ScanSpec>, part: &Part, view: &mut View, units: Units) {
    let Some(spec) = scan else { return };
    heading(ui, "Scan");
    let (summary, mut is_removed) = (part.comparison().map(|own| &own.summary), false);
    table(ui, "scan", |ui| {
        let name = spec.points.rsplit(['/', '\\']).next().unwrap_or_default();
        row(ui, "File", |ui| ui.add(egui::Label::new(name).truncate()));
        row(ui, "Alignment", |ui| {
            choice(
                ui,
                "Whether the scan is first moved onto the model",
                FIELD_WIDTH,
                &mut spec.align,
                &[(true, "Best fit"), (false, "None")],
                "",
            )
        });
        let options: Vec<_> =
            [(None, "Automatic")].into_iter().chain(Units::ALL.map(|own| (Some(own), own.symbol()))).collect();
        row(ui, "Units", |ui| {
            choice(ui, "The units of the scan's coordinates", FIELD_WIDTH, &mut spec.units, &options, "")
        });
        if let Some(usual) = spec.tolerance.or(summary.map(|own| own.tolerance)) {
            let mut tolerance = usual;
            row(ui, "Tolerance ±", |ui| widgets::length(ui, &mut tolerance, 0.0, units));
            spec.tolerance = Some(tolerance).filter(|own| *own != usual && *own > 0.0).or(spec.tolerance);
        }
        row(ui, "Vectors", |ui| {
            ui.checkbox(&mut view.scan_hairs, "")
                .on_hover_text("The deviations, magnified: red for excess material, and blue for missing");
            if let Some(usual) = magnification(part, view).filter(|_| view.scan_hairs) {
                let mut factor = usual;
                ui.add(widgets::number(&mut factor, usual / 100.0).range(0.1..=1e6).prefix("× "))
                    .on_hover_text("How many times too long the hairs are");
                view.magnify = Some(factor).filter(|own| *own != usual).or(view.magnify);
            }
        });
        for (label, value) in
            part.comparison().into_iter().flat_map(|own| figures(&own.summary, own.deviations.len(), units))
        {
            row(ui, label, |ui| ui.label(value));
        }
        is_removed = row(ui, "", |ui| button(ui, true, "Remove scan", "Ends the comparison. The file is left alone"));
    });
    if is_removed {
        (*scan, view.scan_hairs) = (None, false);
        if view.overlay == Overlay::Deviation {
            colour_by(view, Overlay::None);
        }
    }
}

fn figures(summary: &DeviationSummary, points: usize, units: Units) -> [(&'static str, String); 5] {
    let length = |value: f64| format!("{} {units}", significant(value, 3));
    [
        ("Points", points.to_string()),
        ("Max", length(summary.max)),
        ("Mean", length(summary.mean)),
        ("RMS", length(summary.rms)),
        ("In tolerance", summary.within_text()),
    ]
}

/// The bars have the colours of `scale`, if that is the one of the map.
pub fn histogram(ui: &mut Ui, summary: &DeviationSummary, scale: Option<&ColourScale>, units: Units) {
    let Histogram { edges, counts } = &summary.histogram;
    let (total, width) = (counts.iter().sum::<usize>() as f64, edges[1] - edges[0]);
    let bar = |(&count, from): (&usize, &f64)| {
        let middle = from + width / 2.0;
        let fill = scale.map_or(theme_colours().rule, |scale| {
            widgets::colour(scale.ramp.at(scale.fraction(middle).clamp(0.0, 1.0)))
        });
        Bar::new(middle, 100.0 * count as f64 / total).width(width).fill(fill).stroke((0.6, theme_colours().ink))
    };
    let plot = widgets::still(widgets::plot("histogram"))
        .x_axis_label(format!("Deviation ({units}), positive outside the material"))
        .y_axis_label("% of the points")
        .x_grid_spacer(crate::viewer::ui::bottom_panel::wide_steps)
        .y_grid_spacer(round_steps);
    let shown = plot.show(ui, |plot| {
        plot.bar_chart(BarChart::new("", counts.iter().zip(edges).map(bar).collect()).allow_hover(false));
        for limit in [-summary.tolerance, summary.tolerance].into_iter().filter(|_| summary.tolerance < -3.0 * edges[0])
        {
            plot.vline(
                VLine::new("", limit).color(theme_colours().ink).style(LineStyle::dashed_loose()).allow_hover(false),
            );
        }
        plot.pointer_coordinate()
            .map(|at| edges.partition_point(|&edge| edge <= at.x).wrapping_sub(1))
            .filter(|&k| k < counts.len())
    });
    let reading = match shown.inner.filter(|_| shown.response.hovered()) {
        Some(0) => format!("{} below {} {units}", counted(counts[0], "point"), edges[1]),
        Some(k) if k + 1 == counts.len() => format!("{} above {} {units}", counted(counts[k], "point"), edges[k]),
        Some(k) => format!("{} from {} to {} {units}", counted(counts[k], "point"), edges[k], edges[k + 1]),
        None => format!("{} within ±{} {units}", summary.within_text(), significant(summary.tolerance, 3)),
    };
    widgets::plot_reading(ui, shown.response.rect, reading);
}
