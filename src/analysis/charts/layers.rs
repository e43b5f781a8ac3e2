//! A layered body's cross-section, and the thickness and fibre angle of its layers along the axis.

use nalgebra::{Isometry2, Point2};

use super::description::{Chart, ChartAxis, ChartPoint, ColourRole, Glyph, Proportions, Series};
use super::id::ChartId;
use super::sections::{CHORD_AXES, chord_frame};
use crate::analysis::layers::{mean_angle_deg, mean_thickness};
use crate::analysis::sections::{Cut, CutRange, CutSurface};
use crate::mesh::{LayerMesh, Slice, index_of};
use crate::model::{LayeredBody, Part, Units};

/// With more layers than this, a section outlines only their free surfaces, since the lines would hide thin layers.
const MAX_OUTLINED_LAYERS: usize = 12;

/// The thickness of the layers along the axis, as bands stacked from the inside out.
///
/// It is taken at `angle_deg` round the body, or else it is the circumferential mean. `is_shown` selects layers by
/// their number, from 1.
pub fn layer_thickness(
    mesh: &LayerMesh,
    angle_deg: Option<f64>,
    is_shown: impl Fn(usize) -> bool,
    units: Units,
) -> Chart {
    let column = angle_deg.map(|angle| index_of(&mesh.around, angle / 360.0).round() as usize);
    let thickness = |number: usize, row: usize| match column {
        _ if !reaches_row(mesh, number, row) => 0.0,
        Some(column) => mesh.thickness([number - 1, number], column, row),
        None => mean_thickness(mesh, number, row),
    };
    let mut top: Vec<ChartPoint> = axial_positions(mesh).into_iter().map(|position| [position, 0.0]).collect();
    let mut series = Vec::new();
    for number in mesh.body.numbers().filter(|&number| is_shown(number)) {
        let lower = top.clone();
        top.iter_mut().enumerate().for_each(|(row, [_, height])| *height += thickness(number, row));
        series.push(Series::new("layer", layer_colour(&mesh.body, number), Glyph::Band { lower, upper: top.clone() }));
    }
    let taken = angle_deg.map_or("the circumferential mean".into(), |angle| format!("at {angle}° round the body"));
    Chart {
        id: ChartId::LayerThickness,
        caption: format!("The layers from the inside out, in their own colours: {taken}."),
        x: ChartAxis::new("along the axis", units),
        y: ChartAxis::new("thickness", units).including([0.0]),
        proportions: Proportions::Wide,
        series,
    }
}

/// The angle between each layer's fibres and the meridian along the axis, as a circumferential mean.
pub fn layer_angle(mesh: &LayerMesh, units: Units) -> Chart {
    let positions = axial_positions(mesh);
    let line = |number: usize| {
        let rows = (0..positions.len()).filter(|&row| reaches_row(mesh, number, row));
        let points = rows.filter_map(|row| Some([positions[row], mean_angle_deg(mesh, number, row)?]));
        Series::line("layer", layer_colour(&mesh.body, number), Series::MAIN_WIDTH, points)
    };
    Chart {
        id: ChartId::LayerAngle,
        caption: "The angle between each layer's tape and the meridian.".into(),
        x: ChartAxis::new("along the axis", units).including([positions[0], positions[mesh.last_row()]]),
        y: ChartAxis::new("angle", "°").including([0.0]),
        proportions: Proportions::Wide,
        series: mesh.body.numbers().map(line).collect(),
    }
}

/// The cut through the layers to show where the user has chosen none.
///
/// A laminated blade is cut at mid-span. Other bodies are cut along their axis, or across its middle if `is_transverse`.
pub fn layer_section_cut(part: &Part, is_transverse: bool) -> Cut {
    let at_middle = |kind: Cut| kind.at(CutRange::of([part], kind, false).middle());
    if part.layers().is_some_and(|body| body.fills_faces()) {
        at_middle(Cut::Radius(0.0))
    } else if is_transverse {
        at_middle(Cut::Across(part.placement.radial.axis(), 0.0))
    } else {
        Cut::Angle(0.0)
    }
}

/// The `slice` of a body by a cut's `surface`, laid flat, with one filled region for each layer.
///
/// `is_shown` selects layers by their number, from 1. Returns `None` if the cut meets none of those.
pub fn layer_section(
    body: &LayeredBody,
    slice: &Slice,
    surface: &CutSurface,
    is_shown: impl Fn(usize) -> bool,
    units: Units,
) -> Option<Chart> {
    let flat: Vec<ChartPoint> = slice.corners.iter().map(|corner| surface.flat(corner.point)).collect();
    let (motion, axis_names) = match body.fills_faces() {
        true => (chord_frame(flat.iter().copied())?.1, CHORD_AXES),
        false => (Isometry2::identity(), surface.flat_names()),
    };
    let placed = |corner: u32| -> ChartPoint { (motion * Point2::from(flat[corner as usize])).into() };
    let layer_of = |triangle: &[u32; 3]| slice.corners[triangle[0] as usize].layer;
    let is_outlined_against =
        |neighbour: usize| body.layers.len() <= MAX_OUTLINED_LAYERS || neighbour == 0 || !is_shown(neighbour);

    let mut series = Vec::new();
    for in_layer in slice.triangles.chunk_by(|a, b| layer_of(a) == layer_of(b)) {
        let number = layer_of(&in_layer[0]);
        if !is_shown(number) {
            continue;
        }
        // A corner's `place.z` is 0 on its layer's inner surface, and 1 on the outer.
        let outlined_surfaces = [(0.0, is_outlined_against(number - 1)), (1.0, is_outlined_against(number + 1))];
        let is_outlined = |edge: &[u32; 2]| {
            let lies_on = |level: f64| edge.iter().all(|&corner| slice.corners[corner as usize].coordinates.z == level);
            outlined_surfaces.iter().any(|&(level, is_wanted)| is_wanted && lies_on(level))
        };
        let (mut triangles, mut outline) = (Vec::new(), Vec::new());
        for &[a, b, c] in in_layer {
            if !spans_seam(surface, [a, b, c].map(|corner| flat[corner as usize])) {
                triangles.push([a, b, c].map(placed));
                outline.extend([[a, b], [b, c], [c, a]].into_iter().filter(is_outlined).map(|edge| edge.map(placed)));
            }
        }
        if !triangles.is_empty() {
            series.push(Series::new("layer", layer_colour(body, number), Glyph::Region { triangles, outline }));
        }
    }
    let [x, y] = axis_names.map(|name| ChartAxis::new(name, units));
    let caption = "A section through the layers, in their own colours.".into();
    (!series.is_empty()).then_some(Chart {
        id: ChartId::LayerSection,
        caption,
        x,
        y,
        proportions: Proportions::TrueShape,
        series,
    })
}

/// Whether a flat triangle reaches across the line along which a cylindrical cut was opened to unroll it.
///
/// Such a triangle's corners lie at opposite ends of the unrolled circumference, which is about 6 radii long.
fn spans_seam(surface: &CutSurface, corners: [ChartPoint; 3]) -> bool {
    let CutSurface::Cylinder { radius, .. } = surface else { return false };
    corners.iter().any(|corner| (corner[1] - corners[0][1]).abs() > 3.0 * radius)
}

/// The position along the axis of each row of the mesh.
fn axial_positions(mesh: &LayerMesh) -> Vec<f64> {
    mesh.vs.iter().map(|&v| mesh.body.stations.at(v)).collect()
}

/// Whether a layer is present anywhere round the body at one row of the mesh.
fn reaches_row(mesh: &LayerMesh, number: usize, row: usize) -> bool {
    mesh.coverage[number - 1].rows[row].0
}

fn layer_colour(body: &LayeredBody, number: usize) -> ColourRole {
    ColourRole::Layer { number, count: body.layers.len() }
}
