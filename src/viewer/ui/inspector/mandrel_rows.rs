//! A mandrel's parameters in the right panel.

use bevy_egui::egui::Ui;

use crate::model::{Part, Units};
use crate::parts::mandrel::{Dome, MandrelShape, SectionShape, Spine, Station, Vessel};
use crate::text::{rounded, significant};
use crate::viewer::ui::widgets::{kind_row, length, optional, row};

/// Rows of lengths, for a mandrel of about this radius.
pub struct Rows {
    pub radius: f64,
    pub units: Units,
}

pub fn mandrel_rows(ui: &mut Ui, shape: &mut MandrelShape, tolerance: &mut Option<f64>, part: &Part, units: Units) {
    let rows = Rows::of(part, units);
    kind_row(ui, ["Mandrel", "The kind of shape that the layers lie on"], shape, &mut rows.shapes());
    match shape {
        MandrelShape::Tube { radius, length, turnaround } => {
            rows.lengths(ui, [("Radius", radius), ("Length", length), ("Turnaround", turnaround)])
        }
        MandrelShape::Cone { radius, end_radius, length, turnaround } => rows.lengths(
            ui,
            [("Radius", radius), ("End radius", end_radius), ("Length", length), ("Turnaround", turnaround)],
        ),
        MandrelShape::Vessel(vessel) => rows.vessel(ui, vessel),
        MandrelShape::Revolved { straight, .. } => {
            _ = row(ui, "Contour", |ui| {
                ui.checkbox(straight, "Straight lines")
                    .on_hover_text("Joins the points by lines, and not by a fair curve")
            })
        }
        MandrelShape::Sections { sections, axis } => {
            rows.swept(ui, sections, axis);
        }
        MandrelShape::Points(_) => {}
    }
    rows.optional(
        ui,
        "Tolerance",
        tolerance,
        5e-4,
        ["How far the mandrel may leave its shape, to ease a jump of curvature or to smooth points", "automatic"],
    );
    if let Some(deviation) = part.deviation {
        row(ui, "Deviation", |ui| {
            ui.label(format!("{} {units}", significant(deviation, 2)))
                .on_hover_text("The greatest distance between the mandrel and its shape")
        });
    }
}

impl Rows {
    pub fn of(part: &Part, units: Units) -> Self {
        let hull = part.faces.first().map_or_else(|| part.hull(), |face| face.surface.hull());
        Self { radius: rounded((hull.max.y - hull.min.y) / 2.0, 2), units }
    }

    /// What each kind starts as.
    fn shapes(&self) -> [(MandrelShape, &'static str); 4] {
        let (radius, [length, turnaround, end_radius, opening]) =
            (self.radius, [6.0, 2.5, 0.7, 0.2].map(|times| rounded(times * self.radius, 2)));
        let vessel = Vessel {
            radius: Some(radius),
            length,
            dome: Dome::Isotensoid,
            opening_radius: Some(opening),
            ..Vessel::default()
        };
        let sections = [
            (0.0, SectionShape::Circle { radius }),
            (length, SectionShape::Ellipse { width: 2.0 * radius, height: 2.0 * end_radius }),
        ]
        .map(|(at, section)| Station { at, section, centre: (0.0, 0.0) });
        [
            (MandrelShape::Tube { radius, length, turnaround }, "Tube"),
            (MandrelShape::Cone { radius, end_radius, length, turnaround }, "Cone"),
            (MandrelShape::Vessel(vessel), "Vessel"),
            (MandrelShape::Sections { sections: sections.into(), axis: Spine::Straight }, "Sections"),
        ]
    }

    pub fn lengths<const N: usize>(&self, ui: &mut Ui, fields: [(&str, &mut f64); N]) {
        for (label, value) in fields {
            row(ui, label, |ui| length(ui, value, self.radius / 10.0, self.units));
        }
    }

    /// It starts at `share` of the radius.
    pub fn optional(&self, ui: &mut Ui, label: &str, value: &mut Option<f64>, fraction: f64, words: [&str; 2]) {
        let start = rounded(fraction * self.radius, 2);
        row(ui, label, |ui| optional(ui, value, start, words).map(|value| length(ui, value, start, self.units)));
    }

    fn vessel(&self, ui: &mut Ui, vessel: &mut Vessel) {
        let is_tabulated = |dome: &Dome| matches!(dome, Dome::Contour(_));
        match &mut vessel.radius {
            Some(radius) if !is_tabulated(&vessel.dome) => self.lengths(ui, [("Radius", radius)]),
            radius => {
                self.optional(ui, "Radius", radius, 1.0, ["Scales the dome's contour to this radius", "from the table"])
            }
        }
        self.lengths(ui, [("Cylinder length", &mut vessel.length)]);
        let own = vessel.radius.unwrap_or(self.radius);
        self.dome(ui, "Dome", &mut vessel.dome, own);
        self.optional(
            ui,
            "Opening",
            &mut vessel.opening_radius,
            0.2,
            ["The radius of the polar opening", if is_tabulated(&vessel.dome) { "from the table" } else { "closed" }],
        );
        let start = vessel.dome.clone();
        if let Some(dome) = row(ui, "Far end", |ui| {
            optional(ui, &mut vessel.end_dome, start, ["Gives the far end a dome of its own", "the same dome"])
        }) {
            self.dome(ui, "Far dome", dome, own);
        }
        self.optional(
            ui,
            "Far opening",
            &mut vessel.end_opening_radius,
            0.3,
            ["The radius of the opening at the far end", "the same"],
        );
        if !is_tabulated(&vessel.dome) && !vessel.end_dome.as_ref().is_some_and(is_tabulated) {
            vessel.radius = vessel.radius.or(Some(own));
        }
    }

    fn dome(&self, ui: &mut Ui, label: &str, dome: &mut Dome, radius: f64) {
        // The usual 2:1 ellipse, and the Klöpper head.
        let mut kinds = [
            (Dome::Spherical, "Spherical"),
            (Dome::Elliptical { depth: radius / 2.0 }, "Elliptical"),
            (Dome::Torispherical { crown_radius: 2.0 * radius, knuckle_radius: radius / 5.0 }, "Torispherical"),
            (Dome::Isotensoid, "Isotensoid"),
        ];
        kind_row(ui, [label, "The contour of the dome. An isotensoid loads all its fibres alike"], dome, &mut kinds);
        match dome {
            Dome::Elliptical { depth } => self.lengths(ui, [("Depth", depth)]),
            Dome::Torispherical { crown_radius, knuckle_radius } => {
                self.lengths(ui, [("Crown radius", crown_radius), ("Knuckle radius", knuckle_radius)])
            }
            Dome::Spherical | Dome::Isotensoid | Dome::Contour(_) => {}
        }
    }
}
