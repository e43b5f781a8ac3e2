//! The draft angle, which says how readily a surface comes out of a mould that is pulled off in one direction.

use crate::analysis::fields::field::{Field, FieldKind, FieldUnit};
use crate::analysis::fields::parameters::{Parameter, ParameterKind};
use crate::geometry::Vector;

/// The direction in which the mould is pulled off the part.
static PULL: Parameter = Parameter {
    id: "pull",
    label: "Pull",
    help: "The direction in which the mould is pulled off, for the draft angle [default: the part's up axis]",
    kind: ParameterKind::Direction(|part| part.placement.upright.direction()),
};

/// The angle between the surface and the pull: 0 on a wall parallel to it, 90 facing along it, negative on an undercut.
///
/// It judges each point by its normal alone, and so does not find a surface that another blocks along the pull.
pub static DRAFT: Field = Field {
    help: "Draft angle to the direction of --pull: 0 on a parallel wall, negative on an undercut",
    unit: FieldUnit::Degrees,
    kind: FieldKind::Bounded { min: -90.0, max: 90.0 },
    parameters: &[&PULL],
    ..Field::new("draft", "Draft angle", |at, arguments| Some(draft_deg(at.shape.normal, arguments.direction(&PULL)?)))
};

/// This is the arcsine of the cosine between two unit vectors, in a form that stays accurate near ±90°.
fn draft_deg(normal: Vector, pull: Vector) -> f64 {
    normal.dot(&pull).atan2(normal.cross(&pull).norm()).to_degrees()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cone_has_its_half_angle_as_draft_and_is_undercut_when_pulled_the_other_way() {
        for half_angle_deg in [0.0, 0.5, 3.0, 45.0, 89.9999, 90.0] {
            let (sin, cos) = f64::to_radians(half_angle_deg).sin_cos();
            for azimuth in [0.0, 1.0, 4.0_f64] {
                // The outward normal of a cone that narrows toward +z.
                let normal = Vector::new(cos * azimuth.cos(), cos * azimuth.sin(), sin);
                assert!((draft_deg(normal, Vector::z()) - half_angle_deg).abs() < 1e-12);
                assert!((draft_deg(normal, -Vector::z()) + half_angle_deg).abs() < 1e-12);
            }
        }
    }

    #[test]
    fn the_faces_of_a_cube_pulled_along_its_diagonal_all_have_the_same_draft() {
        let expected = (1.0 / 3f64.sqrt()).asin().to_degrees();
        for normal in [Vector::x(), Vector::y(), Vector::z()] {
            assert!((draft_deg(normal, Vector::repeat(1.0).normalize()) - expected).abs() < 1e-12);
        }
    }
}
