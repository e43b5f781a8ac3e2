//! The gap and the angle across each line where two pieces of a part's surface meet.

use serde::Serialize;

use crate::geometry::{Border, Shape, Surface, SurfaceLocator, Uv};
use crate::model::{Details, Part, SurfaceJoint};
use crate::text::significant;

/// A seam whose normals differ by more than this is taken to be a corner, unless the part says what it is.
const CORNER_DEG: f64 = 10.0;

/// The continuity across a line where two pieces of a surface meet.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Seam {
    /// Where the seam is, such as "trailing edge".
    pub name: String,
    /// The largest distance between the two pieces, anywhere along the seam.
    pub gap: f64,
    /// The largest angle between their normals.
    #[serde(rename = "angle")]
    pub angle_deg: f64,
    /// Whether the seam is meant to be sharp.
    #[serde(rename = "corner")]
    pub is_corner: bool,
}

impl Seam {
    /// The seams of a blade, or those between the faces of a net. Other kinds of part have none.
    pub fn all(part: &Part) -> Vec<Self> {
        if let Some(fitting) = part.details.blade_fit() {
            let measure_joint = |joint: &SurfaceJoint| Self {
                is_corner: joint.is_corner,
                ..Self::along(joint.name.clone(), &part.faces[0].surface, joint.u)
            };
            return fitting.joints.iter().map(measure_joint).collect();
        }
        match (&part.details, part.blade()) {
            (Details::Blade, Some((surface, edges))) => {
                let name = |u: f64| {
                    if edges.leading.contains(&u) {
                        "leading edge".to_owned()
                    } else if edges.trailing.contains(&u) || u == surface.u().end() {
                        "trailing edge".to_owned()
                    } else {
                        format!("at u = {}", significant(u, 4))
                    }
                };
                surface
                    .u()
                    .creases()
                    .into_iter()
                    .chain([surface.u().end()])
                    .map(|u| Self::along(name(u), surface, u))
                    .collect()
            }
            (Details::Net, _) => Self::between_faces(part),
            _ => Vec::new(),
        }
    }

    /// Measures a seam from pairs of points, one on each side of it.
    fn of_pairs(name: String, pairs: impl Iterator<Item = [Shape; 2]>) -> Self {
        let measured = pairs.map(|[a, b]| {
            ((a.point - b.point).norm(), a.normal.cross(&b.normal).norm().atan2(a.normal.dot(&b.normal)))
        });
        let (gap, angle_rad) = measured.fold((0.0f64, 0.0f64), |max, pair| (max.0.max(pair.0), max.1.max(pair.1)));
        Self { name, gap, angle_deg: angle_rad.to_degrees(), is_corner: angle_rad.to_degrees() > CORNER_DEG }
    }

    /// The seam along the line of constant `u`. The end of the range of u stands for the seam that closes the tube.
    fn along(name: String, surface: &Surface, u: f64) -> Self {
        let sides = if u == surface.u().end() { [u, surface.u().start()] } else { [u.next_down(), u] };
        Self::of_pairs(
            name,
            surface.v().subdivided(4, 64).into_iter().map(|v| sides.map(|u| surface.shape(Uv::new(u, v)))),
        )
    }

    /// One seam for each pair of faces that share a border.
    fn between_faces(part: &Part) -> Vec<Self> {
        let locators: Vec<SurfaceLocator> =
            part.faces.iter().filter(|_| part.faces.len() > 1).map(|face| SurfaceLocator::new(&face.surface)).collect();
        let mut seams = Vec::new();
        for (index, face) in part.faces.iter().enumerate() {
            for &border in &face.shared {
                let shapes = on_border(&face.surface, border);
                let middle = shapes[shapes.len() / 2].point;
                let others = (0..locators.len()).filter(|&other| other != index);
                let nearest = others.min_by(|&a, &b| {
                    locators[a].closest(middle).distance.total_cmp(&locators[b].closest(middle).distance)
                });
                if let Some(other) = nearest.filter(|&other| other > index) {
                    let with_neighbour = |shape: Shape| {
                        [shape, locators[other].surface().shape(locators[other].closest(shape.point).uv)]
                    };
                    seams.push(Self::of_pairs(
                        format!("net {} to net {}", index + 1, other + 1),
                        shapes.into_iter().map(with_neighbour),
                    ));
                }
            }
        }
        seams
    }

    /// The gap and the angle as text. A value that is only rounding, on a part of this `size`, is written as 0.
    #[doc(hidden)]
    pub fn figures(&self, size: f64) -> [String; 2] {
        [(self.gap, 1e-12 * size), (self.angle_deg, 1e-7)]
            .map(|(value, rounding)| significant(if value < rounding { 0.0 } else { value }, 2))
    }
}

/// Closely spaced points along a border of a surface.
fn on_border(surface: &Surface, border: Border) -> Vec<Shape> {
    let [low, high] = surface.domain();
    let end = if matches!(border, Border::UStart | Border::VStart) { low } else { high };
    let parameters = surface.border(border).knots().subdivided(2, 32).into_iter();
    parameters
        .map(|t| surface.shape(if border.runs_along_u() { Uv::new(t, end.y) } else { Uv::new(end.x, t) }))
        .collect()
}
