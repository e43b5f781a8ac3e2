//! The parameters of a blade, of its laminate, and of a fitted profile, in the right panel.

use bevy_egui::egui::{self, Ui};

use super::layer_rows::angle_rows;
use crate::geometry::Scheme;
use crate::model::{Axis, Part, Profile, Radial, Units};
use crate::parts::blade::BladeSpec;
use crate::parts::designed::{BaseSpec, DesignedSpec, Station};
use crate::parts::laminate::LaminateSpec;
use crate::parts::layered::Angles;
use crate::parts::profile::{Optimiser, ProfileSpec};
use crate::scene::PartSpec;
use crate::text::{counted, rounded, significant};
use crate::viewer::ui::widgets::{self, FIELD_WIDTH, button, choice, heading, number, optional, row, table};

pub const SCHEMES: [(Scheme, &str); 2] = [(Scheme::Cubic, "Cubic"), (Scheme::Quadratic, "Quadratic")];
const AXES: [(Option<Axis>, &str); 4] =
    [(None, "From the data"), (Some(Axis::X), "x"), (Some(Axis::Y), "y"), (Some(Axis::Z), "z")];
const OPTIMISERS: [(Optimiser, &str); 2] =
    [(Optimiser::GaussNewton, "Gauss-Newton"), (Optimiser::GradientDescent, "Gradient descent")];

pub fn optional_length(
    ui: &mut Ui,
    [label, hint, otherwise]: [&str; 3],
    value: &mut Option<f64>,
    start: f64,
    units: Units,
) {
    row(ui, label, |ui| {
        optional(ui, value, start, [hint, otherwise]).map(|value| widgets::length(ui, value, start, units))
    });
}

pub fn count_row(ui: &mut Ui, count: &mut Option<usize>, start: usize, otherwise: &str) {
    row(ui, "Blades", |ui| {
        optional(ui, count, start, ["The number of blades in the row", otherwise]).map(|count| {
            ui.add(
                egui::DragValue::new(count)
                    .range(1..=1000)
                    .clamp_existing_to_range(false)
                    .speed(0.2)
                    .update_while_editing(false),
            )
            .on_hover_text("The number of blades in the row")
        })
    });
}

pub fn blade_rows(ui: &mut Ui, blade: &mut BladeSpec, part: &Part, units: Units) {
    for (label, hint, value, fraction) in [
        ("LE radius", "The radius to which an open leading edge is rounded", &mut blade.edge_radii.leading, 1.5e-3),
        ("TE radius", "The radius to which an open trailing edge is rounded", &mut blade.edge_radii.trailing, 1.5e-3),
        ("Smoothing", "How far a point may move to take out rounding noise; 0 moves none", &mut blade.smoothing, 3e-5),
    ] {
        optional_length(ui, [label, hint, "automatic"], value, rounded(fraction * part.size(), 1), units);
    }
    let words = ["Tolerance", "For noisy points: how far the surface may leave them", "interpolated"];
    optional_length(ui, words, &mut blade.tolerance, rounded(5e-4 * part.size(), 1), units);
    row(ui, "Spline", |ui| {
        choice(
            ui,
            "Cubic has continuous curvature; quadratic only a continuous tangent",
            FIELD_WIDTH,
            &mut blade.spline,
            &SCHEMES,
            "",
        )
    });
    row(ui, "Axis", |ui| choice(ui, "The machine's axis", FIELD_WIDTH, &mut blade.axis, &AXES, ""));
    let had_count = blade.count.is_some();
    count_row(ui, &mut blade.count, part.placement.row.as_ref().map_or(24, |row| row.count), "automatic");
    // A row needs an axis, and the one across the span that a drawing most often means is x.
    if let (false, Some(_), Radial::Along(span)) = (had_count, blade.count, part.placement.radial) {
        blade.axis = Some(span.across()[0]);
    }
}

/// `thickest` is the blade's greatest thickness.
pub fn laminate_rows(ui: &mut Ui, laminate: &mut Option<LaminateSpec>, thickest: f64, units: Units) {
    heading(ui, "Laminate");
    let mut is_filled = laminate.is_some();
    if ui.checkbox(&mut is_filled, "Filled with plies").on_hover_text("From both faces to the mid-surface").changed() {
        let (material, core_material) = Default::default();
        *laminate = is_filled.then(|| LaminateSpec {
            ply_thickness: rounded(thickest / 24.0, 1),
            angles: vec![0.0, 45.0, 0.0, -45.0],
            plies: None,
            material,
            density: None,
            core_material,
            core_density: None,
        });
    }
    let Some(spec) = laminate else { return };
    table(ui, "laminate", |ui| {
        row(ui, "Ply thickness", |ui| widgets::length(ui, &mut spec.ply_thickness, thickest / 200.0, units));
        let mut angles = Angles::Each(spec.angles.clone());
        angle_rows(ui, &mut angles);
        spec.angles = angles.all().to_vec();
        row(ui, "", |ui| {
            spec.angles
                .extend(ui.button("+").on_hover_text("One more angle in the sequence").clicked().then_some(90.0));
            if ui.add_enabled(!spec.angles.is_empty(), egui::Button::new("−")).on_hover_text("One fewer").clicked() {
                spec.angles.pop();
            }
        });
        row(ui, "Plies per side", |ui| {
            optional(ui, &mut spec.plies, 4, ["Only so many plies on each face, round a core", "until full"])
                .map(|plies| ui.add(egui::DragValue::new(plies).range(1..=499).speed(0.1).suffix(" plies")))
        });
        for (label, value, start, words) in [
            ("Density", &mut spec.density, 1580.0, ["Gives the plies a mass", "no mass"]),
            ("Core density", &mut spec.core_density, 100.0, ["The density of the core", "as the plies"]),
        ] {
            row(ui, label, |ui| {
                optional(ui, value, start, words)
                    .map(|density| ui.add(number(density, 5.0).range(1.0..=1e5).suffix(" kg/m³")))
            });
        }
    });
}

pub fn profile_rows(ui: &mut Ui, spec: &mut ProfileSpec, profile: &Profile, units: Units) {
    optional_length(
        ui,
        ["Tolerance", "How far the worst point may lie from the curve", "0.015 % chord"],
        &mut spec.tolerance,
        rounded(profile.tolerance, 2),
        units,
    );
    if spec.drawn.is_some() {
        spec.drawn.take_if(|_| {
            row(ui, "Curve", |ui| ui.button("Refit").on_hover_text("Drops the moves of control points").clicked())
        });
        return;
    }
    let radii = [("LE radius", &mut spec.edge_radii.leading), ("TE radius", &mut spec.edge_radii.trailing)];
    for ((label, value), circle) in radii.into_iter().zip(profile.curves.circles) {
        circle.into_iter().for_each(|circle| {
            optional_length(
                ui,
                [label, "Fixes the radius of that edge", "fitted"],
                value,
                rounded(circle.radius.max(1e-4 * profile.chord()), 3),
                units,
            )
        });
    }
    let angles = [("LE angle", &mut spec.edge_angles.leading), ("TE angle", &mut spec.edge_angles.trailing)];
    for ((label, value), angle) in angles.into_iter().zip(profile.angles_deg(0)).filter(|_| profile.is_symmetric()) {
        row(ui, label, |ui| {
            optional(
                ui,
                value,
                rounded(angle, 3).min(80.0),
                ["Fixes the side's angle to the chord at that edge", "fitted"],
            )
            .map(|angle| ui.add(number(angle, 0.1).range(-80.0..=80.0).suffix("°")))
        });
    }
    row(ui, "Optimiser", |ui| {
        choice(
            ui,
            "How the curves are fitted. Gauss-Newton is much the faster",
            FIELD_WIDTH,
            &mut spec.optimiser,
            &OPTIMISERS,
            "",
        )
    });
}

pub fn profile_figures(profile: &Profile, units: Units) -> Vec<(&'static str, Option<String>)> {
    let length = |value: f64, digits: usize| format!("{} {units}", significant(value, digits));
    let edge = |end: usize| {
        profile.curves.circles[end].map_or("blunt".into(), |circle| {
            format!("r {}, {:.1}°", length(circle.radius, 3), profile.angles_deg(0)[end])
        })
    };
    let side = |side: usize| {
        profile
            .curves
            .sides
            .get(side)
            .map(|own| format!("{} of degree {}", counted(own.pieces().len(), "piece"), own.knots().degree()))
    };
    vec![
        (if profile.is_symmetric() { "Side" } else { "Upper" }, side(0)),
        ("Lower", side(1)),
        ("Max residual", Some(length(profile.max(), 3))),
        ("Mean residual", Some(length(profile.mean(), 3))),
        ("Inflections", Some(profile.inflections().to_string())),
        ("Iterations", Some(profile.iterations).filter(|&count| count > 0).map(|count| count.to_string())),
        ("Chord", Some(length(profile.chord(), 5))),
        ("Leading edge", Some(edge(0))),
        ("Trailing edge", Some(edge(1))),
    ]
}

/// The way from an airfoil to its fit, and from a fit to a blade.
pub fn next_step(ui: &mut Ui, spec: &mut PartSpec, part: &Part) {
    let is_plane_section = part.sections.as_ref().is_some_and(|stack| stack.given.len() == 1)
        && part.points.iter().all(|point| point.z == 0.0);
    match (&*spec, part.details.profile()) {
        (PartSpec::Blade(BladeSpec { name, sections, blade: None, .. }), _)
            if is_plane_section && sections.0.len() == 1 =>
        {
            ui.add_space(6.0);
            if button(ui, true, "Fit Bezier curves", "Replaces the points by fair curves between the edge circles") {
                *spec = PartSpec::Profile(ProfileSpec {
                    name: name.clone(),
                    points: sections.0[0].clone(),
                    ..ProfileSpec::default()
                });
            }
        }
        (PartSpec::Profile(own), Some(profile)) => {
            ui.add_space(6.0);
            if button(
                ui,
                true,
                "Design a blade from this profile",
                "Stacks this profile at three stations, which you can then edit",
            ) {
                let chord = rounded(profile.chord(), 3);
                let stations = [(2.0, 20.0), (3.0, 35.0), (4.0, 45.0)].map(|(at, stagger)| Station {
                    at: at * chord,
                    chord,
                    stagger,
                    ..Station::default()
                });
                *spec = PartSpec::Designed(DesignedSpec {
                    profile: BaseSpec::Fitted(Box::new(own.clone())),
                    stations: stations.to_vec(),
                    ..DesignedSpec::default()
                });
            }
        }
        _ => {}
    }
}
