//! The shape of a mandrel, whether it stands alone or carries layers.

use bevy_egui::egui::Ui;

use super::rows::{OptionalRow, SizeHint};
use super::sections::swept_section_rows;
use crate::parts::mandrel::{Dome, MandrelShape, SectionShape, SectionStation, Spine, Vessel};
use crate::text::significant;
use crate::viewer::ui::inspector::part_panel::PanelContext;
use crate::viewer::ui::widgets::{checkbox, row, variant_row};

/// Edits a mandrel's shape and the tolerance to which it is built, and shows how near the built one comes.
pub fn mandrel_rows(ui: &mut Ui, shape: &mut MandrelShape, tolerance: &mut Option<f64>, context: &mut PanelContext) {
    let units = context.units;
    let size = SizeHint::of(context.part, units);
    variant_row(ui, "Mandrel", "The shape that the layers lie on", shape, &mut initial_shapes(size));
    match shape {
        MandrelShape::Tube { radius, length, turnaround } => {
            size.length_rows(ui, [("Radius", radius), ("Length", length), ("Turnaround", turnaround)])
        }
        MandrelShape::Cone { radius, end_radius, length, turnaround } => size.length_rows(
            ui,
            [("Radius", radius), ("End radius", end_radius), ("Length", length), ("Turnaround", turnaround)],
        ),
        MandrelShape::Vessel(vessel) => vessel_rows(ui, vessel, size),
        MandrelShape::Revolved { straight, .. } => {
            row(ui, "Contour", |ui| {
                checkbox(ui, straight, "Straight lines", "Joins the points by lines rather than by a fair curve")
            });
        }
        MandrelShape::Sections { sections, axis } => {
            swept_section_rows(ui, sections, axis, context.selected_section, size)
        }
        MandrelShape::Points(_) => {}
    }
    let hint = "How far the mandrel may deviate from its shape, to ease a jump of curvature or to smooth points";
    OptionalRow { label: "Tolerance", hint, unset: "automatic" }.length(ui, tolerance, size.radii(5e-4), units);
    if let Some(deviation) = context.part.deviation {
        row(ui, "Deviation", |ui| ui.label(format!("{} {units}", significant(deviation, 2))))
            .on_hover_text("The largest distance between the mandrel and its shape");
    }
}

/// What each shape starts as when it is chosen, in proportion to the present mandrel.
fn initial_shapes(size: SizeHint) -> [(MandrelShape, &'static str); 4] {
    let radius = size.radius;
    let length = size.radii(6.0);
    let turnaround = size.radii(2.5);
    let end_radius = size.radii(0.7);
    let vessel = Vessel {
        radius: Some(radius),
        length,
        dome: Dome::Isotensoid,
        opening_radius: Some(size.radii(0.2)),
        ..Vessel::default()
    };
    let sections = [
        (0.0, SectionShape::Circle { radius }),
        (length, SectionShape::Ellipse { width: 2.0 * radius, height: 2.0 * end_radius }),
    ]
    .map(|(at, section)| SectionStation { at, section, centre: (0.0, 0.0) });
    [
        (MandrelShape::Tube { radius, length, turnaround }, "Tube"),
        (MandrelShape::Cone { radius, end_radius, length, turnaround }, "Cone"),
        (MandrelShape::Vessel(vessel), "Vessel"),
        (MandrelShape::Sections { sections: sections.into(), axis: Spine::Straight }, "Sections"),
    ]
}

fn vessel_rows(ui: &mut Ui, vessel: &mut Vessel, size: SizeHint) {
    let is_tabulated = |dome: &Dome| matches!(dome, Dome::Contour(_));
    match &mut vessel.radius {
        Some(radius) if !is_tabulated(&vessel.dome) => size.length_rows(ui, [("Radius", radius)]),
        radius => {
            OptionalRow { label: "Radius", hint: "Scales the dome's contour to this radius", unset: "from the table" }
                .length(ui, radius, size.radii(1.0), size.units)
        }
    }
    size.length_rows(ui, [("Cylinder length", &mut vessel.length)]);
    let radius = vessel.radius.unwrap_or(size.radius);

    dome_rows(
        ui,
        "Dome",
        "The contour of the dome. An isotensoid loads all its fibres alike",
        &mut vessel.dome,
        radius,
        size,
    );
    let unset = if is_tabulated(&vessel.dome) { "from the table" } else { "closed" };
    OptionalRow { label: "Opening", hint: "The radius of the polar opening", unset }.length(
        ui,
        &mut vessel.opening_radius,
        size.radii(0.2),
        size.units,
    );

    OptionalRow { label: "Far end", hint: "Gives the far end a different dome", unset: "the same dome" }.toggle(
        ui,
        &mut vessel.end_dome,
        vessel.dome.clone(),
    );
    if let Some(dome) = &mut vessel.end_dome {
        dome_rows(ui, "Far dome", "The contour of the dome at the far end", dome, radius, size);
    }
    OptionalRow { label: "Far opening", hint: "The radius of the polar opening at the far end", unset: "the same" }
        .length(ui, &mut vessel.end_opening_radius, size.radii(0.3), size.units);

    // Only a table can supply the radius, so a vessel whose last table was just replaced needs it stated.
    if !is_tabulated(&vessel.dome) && !vessel.end_dome.as_ref().is_some_and(is_tabulated) {
        vessel.radius.get_or_insert(radius);
    }
}

fn dome_rows(ui: &mut Ui, label: &str, hint: &str, dome: &mut Dome, vessel_radius: f64, size: SizeHint) {
    // An ellipse starts as the common 2:1 head, and a torispherical dome as the Klöpper head.
    let mut variants = [
        (Dome::Spherical, "Spherical"),
        (Dome::Elliptical { depth: vessel_radius / 2.0 }, "Elliptical"),
        (
            Dome::Torispherical { crown_radius: 2.0 * vessel_radius, knuckle_radius: vessel_radius / 5.0 },
            "Torispherical",
        ),
        (Dome::Isotensoid, "Isotensoid"),
    ];
    variant_row(ui, label, hint, dome, &mut variants);
    match dome {
        Dome::Elliptical { depth } => size.length_rows(ui, [("Depth", depth)]),
        Dome::Torispherical { crown_radius, knuckle_radius } => {
            size.length_rows(ui, [("Crown radius", crown_radius), ("Knuckle radius", knuckle_radius)])
        }
        Dome::Spherical | Dome::Isotensoid | Dome::Contour(_) => {}
    }
}
