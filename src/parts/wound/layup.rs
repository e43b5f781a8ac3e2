//! A lay-up file as the layers, and whatever else of a wound part, that it stands for.

use std::f64::consts::TAU;

use super::pattern;
use super::plan::MAX_CIRCUITS;
use super::spec::{Winding, WindingSpec, WoundSpec};
use crate::model::{Controller, Drive, Finding, Machine};
use crate::parts::common::TapeSpec;
use crate::parts::mandrel::{Dome, MandrelShape, Vessel};
use crate::read::{Layup, LayupRow, WindFile, WindLayer};
use crate::text::{numbered, rounded, significant};

/// A table's angle may differ by this many degrees from that of its turning circle.
const AGREES_DEG: f64 = 0.5;

/// The same part with the file's layers written out. What the scene states overrules the file.
pub fn with_layup(spec: &WoundSpec, layup: &Layup, findings: &mut Vec<Finding>) -> WoundSpec {
    let mut whole = WoundSpec { layup: None, ..spec.clone() };
    let layers = match layup {
        Layup::Table(rows) => of_table(&mut whole, rows, findings),
        Layup::Wind(file) => of_wind(&mut whole, file, findings),
    };
    WoundSpec { layers: [layers, spec.layers.clone()].concat(), ..whole }
}

fn of_table(spec: &mut WoundSpec, rows: &[LayupRow], findings: &mut Vec<Finding>) -> Vec<Winding> {
    let radius = rows[0].surface_diameter / 2.0;
    if spec.tape.width.is_none() {
        spec.tape.width = Some(rounded(radius / 40.0, 1));
        findings.push(Finding::assumption(format!(
            "a lay-up table gives no width of tape, so {} is assumed; a scene's `tape` states it",
            rounded(radius / 40.0, 1)
        )));
    }
    let width = spec.tape.width.unwrap_or_default();
    let shape = spec.mandrel.get_or_insert_with(|| {
        let least = rows.iter().filter(|row| !row.is_hoop()).map(|row| row.turn_diameter / 2.0).fold(radius / 4.0, f64::min);
        findings.push(Finding::assumption("a lay-up table gives no mandrel, so a vessel with isotensoid domes is assumed; a scene's `mandrel` states it"));
        let opening_radius = Some(rounded((least - 0.51 * width).max(0.0), 4));
        MandrelShape::Vessel(Vessel { radius: Some(radius), length: 4.0 * radius, dome: Dome::Isotensoid, opening_radius, ..Vessel::default() })
    });
    let length = shape.length();
    let is_geodesic = |row: &LayupRow| {
        ((row.turn_diameter / row.surface_diameter).asin().to_degrees() - row.angle_deg).abs() < AGREES_DEG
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
        let own = WindingSpec {
            tape: TapeSpec { thickness: Some(row.thickness), ..TapeSpec::default() },
            ..WindingSpec::default()
        };
        let (from, to) =
            length.filter(|_| row.hoop_shift != 0.0).map(|length| (-row.hoop_shift, length + row.hoop_shift)).unzip();
        match row.is_hoop() {
            true => Winding::Hoop(WindingSpec { from, to, ..own }),
            false => Winding::Helical(WindingSpec {
                turn_radius: Some(row.turn_diameter / 2.0),
                angle: Some(row.angle_deg).filter(|_| !is_geodesic(row)),
                ..own
            }),
        }
    };
    rows.iter().map(layer).collect()
}

fn of_wind(spec: &mut WoundSpec, file: &WindFile, findings: &mut Vec<Finding>) -> Vec<Winding> {
    let ([radius, end_radius], length) = (file.diameters.map(|diameter| diameter / 2.0), file.length);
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
    let (width, mut layers) = (spec.tape.width.unwrap_or(file.width), Vec::new());
    for layer in &file.layers {
        match *layer {
            WindLayer::Hoop { is_terminal } => layers.push(Winding::Hoop(WindingSpec { one_way: is_terminal, ..WindingSpec::default() })),
            WindLayer::Helical { angle_deg, pattern: asked, lock_deg } => {
                let circuits = ((TAU * radius.max(end_radius) * angle_deg.to_radians().cos() / width).ceil() as usize).clamp(1, MAX_CIRCUITS);
                let pattern = asked.and_then(|asked| pattern::numbers(circuits).min_by_key(|own| own.abs_diff(asked)));
                if let Some((asked, own)) = asked.zip(pattern).filter(|(asked, own)| asked != own) {
                    let text = format!("layer {} has pattern {own} for {asked}, which {circuits} circuits of equal advance cannot have", layers.len() + 1);
                    findings.push(Finding::assumption(text));
                }
                let (angle, dwell) = (Some(angle_deg), Some(lock_deg));
                layers.push(Winding::Helical(WindingSpec { angle, dwell, pins: true, circuits: Some(circuits), pattern, ..WindingSpec::default() }));
            }
            WindLayer::Skip { angle_deg } => findings.push(Finding::assumption(format!("left out a skip of {}° before layer {}: it lays no tape, and only turns the next pattern round the axis", significant(angle_deg, 6), layers.len() + 1))),
        }
    }
    layers
}
