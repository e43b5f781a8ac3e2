//! Turns a windIO blade, which is given by functions of the span, into a stack of sections with matching points.

use super::airfoils::{self, AirfoilBlend};
use super::document::{self, OuterShape};
use super::planform::Planform;
use crate::error::{Place, Result};
use crate::geometry::spacing::insert;
use crate::geometry::{Point, Vector, chord_lengths};
use crate::model::{Axis, Radial, Units};
use crate::read::data::{BladeData, Content, FileData, Section, SectionMatching};
use crate::text::significant;

/// No two sections are closer than this fraction of the span.
const MIN_SPACING: f64 = 0.002;
/// Sections are added at this many equal steps wherever none is within a step, which leaves no gap above two steps.
const FILL_STEPS: u32 = 80;
/// A tip of no chord gets this fraction of the largest chord, so that its section is still a loop.
const MIN_RELATIVE_CHORD: f64 = 1e-3;

/// Reads the blade from `text`, the content of `file`.
pub fn read(file: &Place, text: &str) -> Result<FileData> {
    let document = document::parse(file, text)?;
    let blade = &document.components.blade;
    let shape = blade.outer_shape.as_ref().or(blade.outer_shape_bem.as_ref()).ok_or_else(|| {
        file.error("the blade has no `outer_shape` or `outer_shape_bem`", "Export the turbine with its blade's shape.")
    })?;
    let mut findings = Vec::new();
    let planform = Planform::new(blade, shape, file, &mut findings)?;
    let blend = AirfoilBlend::new(&document.airfoils, shape, file)?;

    let stations = stations(&planform);
    let axis_points: Vec<Point> = stations.iter().map(|&station| planform.axis_point(station)).collect();
    if axis_points.windows(2).any(|pair| pair[1].z <= pair[0].z) {
        return Err(file.error("`reference_axis.z` does not rise from the root to the tip", "Give it rising values."));
    }
    let section = |(&station, chord): (&f64, f64)| Section {
        place: file.clone(),
        curves: vec![planform.place_airfoil(station, &blend.at(station), chord)],
        ..Section::default()
    };
    let chords = chords(&planform, &stations, shape, file)?;
    let sections: Vec<Section> = stations.iter().zip(chords).map(section).collect();

    let us = airfoils::mean_parameters(&sections);
    let vs = chord_lengths(&axis_points);
    let matching = SectionMatching {
        edges: airfoils::edges(&us),
        corners: vec![airfoils::BASE_SEGMENTS],
        us,
        given_vs: vs.clone(),
        vs,
        radial: Radial::Along(Axis::Z),
        twist_axes: Some([Vector::y(), Vector::x()]),
    };
    let blade = BladeData { sections, matching: Some(matching), ..BladeData::default() };
    Ok(FileData { units: Some(Units::Metre), content: Content::Blades(vec![blade]), findings })
}

/// The fractions of the span at which sections are made: where the file gives a chord, and in any gaps between.
fn stations(planform: &Planform) -> Vec<f64> {
    let mut stations = vec![0.0, 1.0];
    insert(&mut stations, planform.chord.nodes().iter().copied(), MIN_SPACING);
    let steps = f64::from(FILL_STEPS);
    insert(&mut stations, (1..FILL_STEPS).map(|k| f64::from(k) / steps), 1.0 / steps);
    stations
}

/// The chord at each station. Fails unless all are positive, though that of the tip may be zero.
fn chords(planform: &Planform, stations: &[f64], shape: &OuterShape, file: &Place) -> Result<Vec<f64>> {
    let max_chord = stations.iter().map(|&station| planform.chord.at(station)).fold(0.0, f64::max);
    let chord_at = |&station: &f64| {
        let chord = planform.chord.at(station);
        if chord < 0.0 || (chord == 0.0 && station < 1.0) {
            let cause = format!("`chord` is {} at {} of the span", significant(chord, 4), significant(station, 4));
            return Err(shape.chord.place(file).error(cause, "Give chords above 0."));
        }
        Ok(chord.max(MIN_RELATIVE_CHORD * max_chord))
    };
    stations.iter().map(chord_at).collect()
}
