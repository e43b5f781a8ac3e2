//! The panel of a blade that is lofted through the sections in a file.

use bevy_egui::egui::Ui;

use crate::model::{Axis, Part, Radial};
use crate::parts::blade::BladeSpec;
use crate::parts::profile::ProfileSpec;
use crate::scene::PartSpec;
use crate::text::rounded;
use crate::viewer::ui::inspector::controls::laminate::laminate_group;
use crate::viewer::ui::inspector::controls::rows::{OptionalRow, blade_count_row, spline_row};
use crate::viewer::ui::inspector::part_panel::{PanelContext, PartPanel};
use crate::viewer::ui::widgets::{button, dropdown_row};

const AXES: [(Option<Axis>, &str); 4] =
    [(None, "From the data"), (Some(Axis::X), "x"), (Some(Axis::Y), "y"), (Some(Axis::Z), "z")];

impl PartPanel for BladeSpec {
    fn parameter_rows(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        let (part, units) = (context.part, context.units);
        // Ticking a row's box starts its value at a small fraction of the blade's size, for the user to change.
        let of_size = |fraction: f64| rounded(fraction * part.size(), 1);
        OptionalRow {
            label: "LE radius",
            hint: "The radius to which an open leading edge is rounded",
            unset: "automatic",
        }
        .length(ui, &mut self.edge_radii.leading, of_size(1.5e-3), units);
        OptionalRow {
            label: "TE radius",
            hint: "The radius to which an open trailing edge is rounded",
            unset: "automatic",
        }
        .length(ui, &mut self.edge_radii.trailing, of_size(1.5e-3), units);
        OptionalRow {
            label: "Smoothing",
            hint: "How far a point may move to take out rounding noise; 0 moves none",
            unset: "automatic",
        }
        .length(ui, &mut self.smoothing, of_size(3e-5), units);
        OptionalRow {
            label: "Tolerance",
            hint: "How far the surface may deviate from noisy points",
            unset: "interpolated",
        }
        .length(ui, &mut self.tolerance, of_size(5e-4), units);
        spline_row(ui, &mut self.spline);
        dropdown_row(ui, "Axis", "The machine's axis of rotation", &mut self.axis, &AXES);

        let had_count = self.count.is_some();
        blade_count_row(ui, &mut self.count, part.placement.row.as_ref().map_or(24, |row| row.count), "automatic");
        // A row needs an axis. A blade that had none gets the first across its span, which drawings most often mean.
        if !had_count
            && self.count.is_some()
            && let Radial::Along(span) = part.placement.radial
        {
            self.axis = Some(span.across()[0]);
        }
    }

    /// A single airfoil in the plane z = 0 can be turned into a fitted profile.
    fn conversion(&self, ui: &mut Ui, part: &Part) -> Option<PartSpec> {
        let [file] = &self.sections.0[..] else { return None };
        let has_one_section = part.sections.as_ref().is_some_and(|stack| stack.given.len() == 1);
        if self.blade.is_some() || !has_one_section || part.points.iter().any(|point| point.z != 0.0) {
            return None;
        }
        ui.add_space(6.0);
        button(ui, true, "Fit Bezier curves", "Replaces the points by fair curves between the edge circles").then(
            || {
                PartSpec::Profile(ProfileSpec {
                    name: self.name.clone(),
                    points: file.clone(),
                    ..ProfileSpec::default()
                })
            },
        )
    }

    fn groups(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        laminate_group(ui, &mut self.laminate, context);
    }
}
