//! Turns a lay-up file into the layers of a wound part, and into its mandrel, tape and machine where the scene has
//! none.

use std::f64::consts::TAU;

use super::planning::{MAX_CIRCUITS, pattern_numbers};
use super::spec::{Winding, WindingSpec, WoundSpec};
use crate::model::{Controller, Drive, Finding, Machine};
use crate::parts::common::TapeSpec;
use crate::parts::mandrel::{Dome, MandrelShape, Vessel};
use crate::read::{Layup, LayupRow, WindFile, WindLayer};
use crate::text::{numbered, rounded, significant};

/// A table's angle is geodesic if it is within this many degrees of the one that its turning circle implies.
const GEODESIC_TOLERANCE_DEG: f64 = 0.5;

/// The description `spec` with the layers of its `layup` file written out. What the scene states overrules the file.
pub fn with_layup(spec: &WoundSpec, layup: &Layup, findings: &mut Vec<Finding>) -> WoundSpec {
    let mut completed = WoundSpec { layup: None, ..spec.clone() };
    let layers = match layup {
        Layup::Table(rows) => table_layers(&mut completed, rows, findings),
        Layup::Wind(file) => wind_file_layers(&mut completed, file, findings),
    };
    WoundSpec { layers: [layers, spec.layers.clone()].concat(), ..completed }
}

/// The layers of a lay-up table. A tape width and a mandrel are assumed for `spec` if it has none.
fn table_layers(spec: &mut WoundSpec, rows: &[LayupRow], findings: &mut Vec<Finding>) -> Vec<Winding> {
    let radius = rows[0].surface_diameter / 2.0;
    if spec.tape.width.is_none() {
        spec.tape.width = Some(rounded(radius / 40.0, 1));
        findings.push(Finding::assumption(format!(
            "a lay-up table gives no width of tape, so {} is assumed; a scene's `tape` states it",
            rounded(radius / 40.0, 1)
        )));
    }
    let width = spec.tape.width.unwrap_or_default();
    let length = spec.mandrel.get_or_insert_with(|| assumed_vessel(rows, width, findings)).length();
    let is_geodesic = |row: &LayupRow| {
        ((row.turn_diameter / row.surface_diameter).asin().to_degrees() - row.angle_deg).abs() < GEODESIC_TOLERANCE_DEG
    };
    let steered: Vec<usize> =
        rows.iter().zip(1..).filter(|(row, _)| !row.is_hoop() && !is_geodesic(row)).map(|(_, number)| number).collect();
    if !steered.is_empty() {
        findings.push(Finding::assumption(format!(
            "the angle and the turning circle of {} do not lie on one geodesic, so friction joins them",
            numbered("layer", &steered)
        )));
    }
    let layer = |row: &LayupRow| {
        let common = WindingSpec {
            tape: TapeSpec { thickness: Some(row.thickness), ..TapeSpec::default() },
            ..WindingSpec::default()
        };
        let (from, to) =
            length.filter(|_| row.hoop_shift != 0.0).map(|length| (-row.hoop_shift, length + row.hoop_shift)).unzip();
        match row.is_hoop() {
            true => Winding::Hoop(WindingSpec { from, to, ..common }),
            false => Winding::Helical(WindingSpec {
                turn_radius: Some(row.turn_diameter / 2.0),
                angle: Some(row.angle_deg).filter(|_| !is_geodesic(row)),
                ..common
            }),
        }
    };
    rows.iter().map(layer).collect()
}

/// A vessel of the table's diameter, twice as long as that, whose openings every helical layer just clears.
fn assumed_vessel(rows: &[LayupRow], band_width: f64, findings: &mut Vec<Finding>) -> MandrelShape {
    findings.push(Finding::assumption(
        "a lay-up table gives no mandrel, so a vessel with isotensoid domes is assumed; a scene's `mandrel` states it",
    ));
    let radius = rows[0].surface_diameter / 2.0;
    let turn_radii = rows.iter().filter(|row| !row.is_hoop()).map(|row| row.turn_diameter / 2.0);
    let min_turn_radius = turn_radii.fold(radius / 4.0, f64::min);
    let opening_radius = Some(rounded((min_turn_radius - 0.51 * band_width).max(0.0), 4));
    MandrelShape::Vessel(Vessel {
        radius: Some(radius),
        length: 4.0 * radius,
        dome: Dome::Isotensoid,
        opening_radius,
        ..Vessel::default()
    })
}

/// The layers of a .wind file, the format of the Cyclone winder. Its mandrel, tape and machine fill in for `spec`.
fn wind_file_layers(spec: &mut WoundSpec, file: &WindFile, findings: &mut Vec<Finding>) -> Vec<Winding> {
    let [radius, end_radius] = file.diameters.map(|diameter| diameter / 2.0);
    let length = file.length;
    let shape = if radius == end_radius {
        MandrelShape::Tube { radius, length, turnaround: 0.0 }
    } else {
        MandrelShape::Cone { radius, end_radius, length, turnaround: 0.0 }
    };
    spec.mandrel.get_or_insert(shape);
    spec.tape =
        spec.tape.or(&TapeSpec { width: Some(file.width), thickness: Some(file.thickness), ..TapeSpec::default() });
    if spec.machine == Machine::default() {
        // The machines that these files are for have no cross-feed, and no axis outruns their feed rate.
        let drive = || Some(Drive { speed: file.feed_rate, ..Drive::default() });
        spec.machine = Machine {
            controller: Controller::Marlin,
            mandrel: drive(),
            carriage: drive(),
            eye: drive(),
            ..Machine::default()
        };
    }
    let width = spec.tape.width.unwrap_or(file.width);
    let mut layers = Vec::new();
    for layer in &file.layers {
        let number = layers.len() + 1;
        match *layer {
            WindLayer::Hoop { is_terminal } => layers.push(Winding::Hoop(WindingSpec { one_way: is_terminal, ..WindingSpec::default() })),
            WindLayer::Helical { angle_deg, pattern: asked, lock_deg } => {
                let width_to_cover = TAU * radius.max(end_radius) * angle_deg.to_radians().cos();
                let circuits = ((width_to_cover / width).ceil() as usize).clamp(1, MAX_CIRCUITS);
                let pattern = asked.map(|asked| nearest_pattern(asked, circuits, number, findings));
                let (angle, dwell) = (Some(angle_deg), Some(lock_deg));
                layers.push(Winding::Helical(WindingSpec { angle, dwell, pins: true, circuits: Some(circuits), pattern, ..WindingSpec::default() }));
            }
            WindLayer::Skip { angle_deg } => findings.push(Finding::assumption(format!(
                "left out a skip of {}° before layer {number}: it lays no tape, and only turns the next pattern round the axis",
                significant(angle_deg, 6)
            ))),
        }
    }
    layers
}

/// The pattern number nearest to `asked` that `circuits` can have. A finding tells if layer `number` gets another.
fn nearest_pattern(asked: usize, circuits: usize, number: usize, findings: &mut Vec<Finding>) -> usize {
    let nearest = pattern_numbers(circuits).min_by_key(|possible| possible.abs_diff(asked)).unwrap_or(1);
    if nearest != asked {
        findings.push(Finding::assumption(format!(
            "layer {number} has pattern {nearest} for {asked}, which {circuits} circuits of equal advance cannot have"
        )));
    }
    nearest
}
