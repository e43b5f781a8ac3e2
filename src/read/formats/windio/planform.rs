//! The size, twist and position of a windIO blade's sections, as functions of the station.
//!
//! A station is a fraction of the span, from 0 at the root to 1 at the tip. In the blade's frame x points to the
//! suction side, y to the trailing edge and z along the blade.

use nalgebra::Rotation3;

use super::document::{Blade, Distribution, OuterShape};
use crate::error::{Place, Result};
use crate::geometry::{HermiteFunction, Point, Vector};
use crate::model::Finding;

/// A twist of version 1 that reaches this is taken to be in degrees, since no blade is twisted by so many radians.
const MAX_TWIST_RAD: f64 = 2.0;

/// Everything that places an airfoil of unit chord on the blade.
pub struct Planform {
    /// The chord's length.
    pub chord: HermiteFunction,
    /// The x, y and z of the reference axis.
    axis: [HermiteFunction; 3],
    /// The twist, which turns the leading edge toward -x.
    twist_rad: HermiteFunction,
    chordwise_offset: ChordwiseOffset,
    /// The distance from the reference axis to the chord line, toward the suction side.
    normal_offset: Option<HermiteFunction>,
}

/// The distance along the chord from the leading edge to the reference axis.
enum ChordwiseOffset {
    /// The `section_offset_y` of version 2.
    Metres(HermiteFunction),
    /// The `pitch_axis` of version 1.
    FractionOfChord(HermiteFunction),
}

impl Planform {
    /// Reads the functions from `blade` and its outer `shape`. A choice that `file` leaves open goes to `findings`.
    pub fn new(blade: &Blade, shape: &OuterShape, file: &Place, findings: &mut Vec<Finding>) -> Result<Self> {
        let axis = shape.reference_axis.as_ref().or(blade.reference_axis.as_ref());
        let axis = axis.ok_or_else(|| file.error("the blade has no `reference_axis`", "Add its x, y and z."))?;
        // Version 1 keeps the shape under the key `outer_shape_bem`, and version 2 under `outer_shape`.
        let is_version_1 = blade.outer_shape.is_none();
        let (chordwise_offset, normal_offset) = offsets(shape, is_version_1, file, findings)?;
        let twist_is_in_radians = is_version_1 && shape.twist.max_magnitude() < MAX_TWIST_RAD;
        if is_version_1 && !twist_is_in_radians {
            findings.push(Finding::assumption(
                "took the twist as degrees: version 1 has radians, but it is too large for those",
            ));
        }
        let radians_per_unit = if twist_is_in_radians { 1.0 } else { 1f64.to_radians() };
        Ok(Self {
            axis: [
                axis.x.interpolate("reference_axis.x", file)?,
                axis.y.interpolate("reference_axis.y", file)?,
                axis.z.interpolate("reference_axis.z", file)?,
            ],
            chord: shape.chord.interpolate("chord", file)?,
            twist_rad: shape.twist.interpolate_scaled("twist", file, radians_per_unit)?,
            chordwise_offset,
            normal_offset,
        })
    }

    /// The point of the reference axis at `station`.
    pub fn axis_point(&self, station: f64) -> Point {
        self.axis.each_ref().map(|coordinate| coordinate.at(station)).into()
    }

    /// Scales an `airfoil` of unit chord to `chord`, twists it, and stands it normal to the axis at `station`.
    ///
    /// The airfoil's x becomes the blade's y and the reverse, which mirrors it. Its points are therefore returned in
    /// reverse order, so that they still run anticlockwise.
    pub fn place_airfoil(&self, station: f64, airfoil: &[Point], chord: f64) -> Vec<Point> {
        // The root stays flat on its flange, even if the axis leaves it at an angle.
        let tangent = if station == 0.0 {
            Vector::z()
        } else {
            self.axis.each_ref().map(|coordinate| coordinate.with_slope(station).1).into()
        };
        let tilt = Rotation3::rotation_between(&Vector::z(), &tangent).unwrap_or_default();
        let rotation = tilt * Rotation3::new(Vector::z() * -self.twist_rad.at(station));
        let chordwise_offset = match &self.chordwise_offset {
            ChordwiseOffset::Metres(offset) => offset.at(station),
            ChordwiseOffset::FractionOfChord(offset) => offset.at(station) * chord,
        };
        let normal_offset = self.normal_offset.as_ref().map_or(0.0, |offset| offset.at(station));
        let from_axis =
            |point: &Point| Vector::new(point.y * chord + normal_offset, point.x * chord - chordwise_offset, 0.0);
        let axis_point = self.axis_point(station);
        airfoil.iter().rev().map(|point| axis_point + rotation * from_axis(point)).collect()
    }
}

/// The sections' offsets from the reference axis: along the chord, and normal to it if the file gives that.
///
/// Version 1 gives only the first, as `pitch_axis`. Version 2 gives them as `section_offset_y` and `section_offset_x`.
fn offsets(
    shape: &OuterShape,
    is_version_1: bool,
    file: &Place,
    findings: &mut Vec<Finding>,
) -> Result<(ChordwiseOffset, Option<HermiteFunction>)> {
    let optional = |distribution: &Option<Distribution>, key: &str| {
        distribution.as_ref().map(|distribution| distribution.interpolate(key, file)).transpose()
    };
    let offset_y = optional(&shape.section_offset_y, "section_offset_y")?;
    let offset_x = optional(&shape.section_offset_x, "section_offset_x")?;
    match (offset_y, offset_x) {
        (Some(chordwise), normal) => Ok((ChordwiseOffset::Metres(chordwise), normal)),
        // A draft of version 2 named the two offsets the other way round.
        (None, Some(chordwise)) => {
            findings.push(Finding::assumption(
                "took `section_offset_x` as the offset along the chord, since there is no `section_offset_y`",
            ));
            Ok((ChordwiseOffset::Metres(chordwise), None))
        }
        (None, None) => {
            let pitch_axis = optional(&shape.pitch_axis, "pitch_axis")?.ok_or_else(|| {
                let key = if is_version_1 { "pitch_axis" } else { "section_offset_y" };
                file.error(format!("the blade has no `{key}`"), "Add it, to place the sections on the axis.")
            })?;
            Ok((ChordwiseOffset::FractionOfChord(pitch_axis), None))
        }
    }
}
