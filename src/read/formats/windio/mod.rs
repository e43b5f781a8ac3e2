//! The blade of a windIO turbine, versions 1 and 2: YAML, in metres.

mod airfoils;
mod document;

use nalgebra::Rotation3;

use crate::error::{Place, Result};
use crate::geometry::spacing::insert;
use crate::geometry::{HermiteFunction, Point, Vector, chord_lengths};
use crate::model::{Axis, Finding, Radial, Units};
use crate::read::data::{BladeData, Content, FileData, Section, SectionMatching};
use crate::text::significant;
use airfoils::Blend;
use document::{Distribution, Document, OuterShape};

/// Sections lie between these shares of the span apart.
const GAPS: [f64; 2] = [0.002, 0.025];

pub fn matches(text: &str) -> bool {
    let has_key = |key: &str| {
        text.lines().any(|line| {
            line.trim_start_matches([' ', '"', '\''])
                .strip_prefix(key)
                .is_some_and(|rest| rest.trim_start_matches([' ', '"', '\'']).starts_with(':'))
        })
    };
    has_key("components") || has_key("windIO_version") || text.contains("\"outer_shape")
}

/// Functions of the share of the span.
struct Laws {
    axis: [HermiteFunction; 3],
    chord: HermiteFunction,
    twist_rad: HermiteFunction,
    /// From the leading edge to the axis along the chord, and from the axis to the chord toward the suction side.
    offsets: [Option<HermiteFunction>; 2],
    /// Of the first offset.
    is_in_chords: bool,
}

impl Laws {
    fn new(document: &Document, shape: &OuterShape, place: &Place, findings: &mut Vec<Finding>) -> Result<Self> {
        let blade = &document.components.blade;
        let axis = shape.reference_axis.as_ref().or(blade.reference_axis.as_ref());
        let axis = axis.ok_or_else(|| place.error("the blade has no `reference_axis`", "Add its x, y and z."))?;
        let optional =
            |own: &Option<Distribution>, name: &str| own.as_ref().map(|own| own.law(name, place, 1.0)).transpose();
        let is_first_version = blade.outer_shape.is_none();
        let mut offsets = [
            optional(&shape.section_offset_y, "section_offset_y")?,
            optional(&shape.section_offset_x, "section_offset_x")?,
        ];
        // A draft of version 2 named the two the other way round.
        if offsets[0].is_none() && offsets[1].is_some() {
            offsets.reverse();
            findings.push(Finding::assumption(
                "took `section_offset_x` as the offset along the chord, since there is no `section_offset_y`",
            ));
        }
        let is_in_chords = offsets[0].is_none();
        if is_in_chords {
            let missing = || {
                place.error(
                    format!("the blade has no `{}`", if is_first_version { "pitch_axis" } else { "section_offset_y" }),
                    "Add it, to place the sections on the axis.",
                )
            };
            offsets[0] = Some(optional(&shape.pitch_axis, "pitch_axis")?.ok_or_else(missing)?);
        }
        let is_in_radians = is_first_version && shape.twist.greatest() < 2.0;
        if is_first_version && !is_in_radians {
            findings.push(Finding::assumption(
                "took the twist as degrees: version 1 has radians, but it is too large for those",
            ));
        }
        Ok(Self {
            axis: [
                axis.x.law("reference_axis.x", place, 1.0)?,
                axis.y.law("reference_axis.y", place, 1.0)?,
                axis.z.law("reference_axis.z", place, 1.0)?,
            ],
            chord: shape.chord.law("chord", place, 1.0)?,
            twist_rad: shape.twist.law("twist", place, if is_in_radians { 1.0 } else { 1f64.to_radians() })?,
            offsets,
            is_in_chords,
        })
    }

    fn centre(&self, fraction: f64) -> Point {
        self.axis.each_ref().map(|law| law.at(fraction)).into()
    }

    /// x points to the suction side, y to the trailing edge and z along the blade. Twist turns the nose toward -x.
    fn placed(&self, fraction: f64, airfoil: &[Point], chord: f64) -> Vec<Point> {
        // The root stays flat on its flange.
        let tangent = if fraction == 0.0 {
            Vector::z()
        } else {
            self.axis.each_ref().map(|law| law.with_slope(fraction).1).into()
        };
        let turn = Rotation3::rotation_between(&Vector::z(), &tangent).unwrap_or_default()
            * Rotation3::new(Vector::z() * -self.twist_rad.at(fraction));
        let [ahead, aside] = self.offsets.each_ref().map(|law| law.as_ref().map_or(0.0, |law| law.at(fraction)));
        let (ahead, centre) = (if self.is_in_chords { ahead * chord } else { ahead }, self.centre(fraction));
        // Swapping the two coordinates mirrors the loop, so it is read backward.
        airfoil
            .iter()
            .rev()
            .map(|point| centre + turn * Vector::new(point.y * chord + aside, point.x * chord - ahead, 0.0))
            .collect()
    }
}

pub fn read(place: &Place, text: &str) -> Result<FileData> {
    let (document, mut findings) = (document::parse(place, text)?, Vec::new());
    let blade = &document.components.blade;
    let shape = blade.outer_shape.as_ref().or(blade.outer_shape_bem.as_ref());
    let shape = shape.ok_or_else(|| {
        place.error("the blade has no `outer_shape` or `outer_shape_bem`", "Export the turbine with its blade's shape.")
    })?;
    let (laws, blend) =
        (Laws::new(&document, shape, place, &mut findings)?, Blend::new(&document.airfoils, shape, place)?);
    let mut fractions = vec![0.0, 1.0];
    insert(&mut fractions, laws.chord.nodes().iter().copied(), GAPS[0]);
    insert(&mut fractions, (1..80).map(|k| f64::from(k) / 80.0), GAPS[1] / 2.0);
    let spans = chord_lengths(&fractions.iter().map(|&fraction| laws.centre(fraction)).collect::<Vec<_>>());
    if fractions.windows(2).any(|pair| laws.centre(pair[1]).z <= laws.centre(pair[0]).z) {
        return Err(place.error("`reference_axis.z` does not rise from the root to the tip", "Give it rising values."));
    }
    let widest = fractions.iter().map(|&fraction| laws.chord.at(fraction)).fold(0.0, f64::max);
    let mut sections = Vec::new();
    for &fraction in &fractions {
        let chord = laws.chord.at(fraction);
        if chord <= 0.0 && (fraction < 1.0 || chord < 0.0) {
            let cause = format!("`chord` is {} at {} of the span", significant(chord, 4), significant(fraction, 4));
            return Err(shape.chord.place(place).error(cause, "Give chords above 0."));
        }
        sections.push(Section {
            place: place.clone(),
            curves: vec![laws.placed(fraction, &blend.at(fraction), chord.max(1e-3 * widest))],
            ..Section::default()
        });
    }
    let (nodes, corner, edges) = airfoils::parameters(&sections);
    let matching = SectionMatching {
        nodes,
        corners: vec![corner],
        edges,
        given: spans.clone(),
        spans,
        radial: Radial::Along(Axis::Z),
        twist_axes: Some([Vector::y(), Vector::x()]),
    };
    let blade = BladeData { sections, matching: Some(matching), ..BladeData::default() };
    Ok(FileData { units: Some(Units::Metre), content: Content::Blades(vec![blade]), findings })
}
