//! Where a view cuts layers open: in steps along the body, and in sectors round it.

use crate::geometry::Vector;
use crate::mesh::{LayerMesh, index_of};
use crate::scene::{Cutaway, View};

/// The steps of a stepped cutaway lie between these fractions of the body's length.
const STEP_RANGE: [f64; 2] = [0.14, 0.9];
/// Steps are made narrower for a layer that starts late along the body, but not below this fraction of an even width.
const MIN_STEP_FRACTION: f64 = 0.4;
/// A later sector is cut away only if it faces the eye by this much more, as a cosine, so that rounding never decides.
const TIE_MARGIN: f64 = 0.02;

/// A range of columns round the body that is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sector {
    /// The first and the last column. The last may lie beyond the grid's, and then goes on round the body.
    pub columns: [usize; 2],
    /// The unit vector along which an exploded view moves the sector.
    pub direction: Vector,
}

/// The row at which each of the `shown` layers is cut back. With no mandrel to uncover, the innermost keeps its length.
pub fn step_rows(mesh: &LayerMesh, shown: &[usize], has_mandrel: bool) -> Vec<f64> {
    let stations = &mesh.body.stations;
    let [start, end] = stations.range();
    let steps = shown.iter().zip(usize::from(has_mandrel)..).map(|(&number, step)| (number, step as f64));
    let even_width = (STEP_RANGE[1] - STEP_RANGE[0]) / (shown.len() + usize::from(has_mandrel)) as f64;
    // The widest that steps may be if a layer that starts late is still to show on its own step.
    let max_width = |(number, step): (usize, f64)| {
        let first_row = mesh.coverage[number - 1].rows.iter().position(|&(is_anywhere, _)| is_anywhere)?;
        let starts_at = (stations.at(mesh.vs[first_row]) - start) / (end - start);
        Some((STEP_RANGE[1] - starts_at) / (step + 1.0)).filter(|&width| width > MIN_STEP_FRACTION * even_width)
    };
    let width = steps.clone().filter_map(max_width).fold(even_width, f64::min);
    let row = |step: f64| index_of(&mesh.vs, stations.v_at(start + (end - start) * (STEP_RANGE[1] - width * step)));
    steps.map(|(_, step)| if step > 0.0 { row(step) } else { mesh.last_row() as f64 }).collect()
}

/// What is left after the view's quarter or half cut: one sector, or two if a tube is exploded.
///
/// `toward` points to the eye. Within this function, positions round the body are counted in quarters.
pub fn sectors(mesh: &LayerMesh, view: &View, toward: Vector) -> Vec<Sector> {
    let removed = match view.removing_cut() {
        Some(Cutaway::Quarter) => 1,
        Some(Cutaway::Half) => 2,
        _ => 0,
    };
    let sector = |[from, to]: [usize; 2], direction: Vector| Sector {
        columns: [mesh.quarter(from % 4), mesh.quarter(from % 4 + to - from)],
        direction,
    };
    if !mesh.body.is_tube {
        let is_start_nearer = (mesh.point(0, 0, 0, 1.0) - mesh.point(0, mesh.last_column(), 0, 1.0)).dot(&toward) > 0.0;
        return vec![sector(if is_start_nearer { [removed, 4] } else { [0, 4 - removed] }, mean_normal(mesh, [0, 4]))];
    }
    let facings = (0..4).map(|first| (first, mean_normal(mesh, [first, first + removed]).dot(&toward)));
    let most_facing = facings.reduce(|best, next| if next.1 > best.1 + TIE_MARGIN { next } else { best });
    let first_removed = most_facing.map_or(0, |(first, _)| first);
    let remaining = [first_removed + removed, first_removed + 4];
    if view.explosion() == 0.0 {
        return vec![sector(remaining, Vector::zeros())];
    }
    // The body parts along the same two lines whatever is cut away, and each half moves along its own mean normal.
    let remains_of_half = |half: usize| {
        let [from, to] = [remaining[0].max(2 * half), remaining[1].min(2 * half + 2)];
        (from < to).then(|| sector([from, to], mean_normal(mesh, [half % 2 * 2, half % 2 * 2 + 2])))
    };
    (0..4).filter_map(remains_of_half).collect()
}

/// The unit normal of the innermost interface between two quarters, averaged by area over every fourth row.
fn mean_normal(mesh: &LayerMesh, [from, to]: [usize; 2]) -> Vector {
    let point = |column: usize, row: usize| mesh.point(0, column, row, 1.0);
    let area = |column: usize, row: usize| {
        (point(column + 1, row) - point(column, row)).cross(&(point(column, row + 1) - point(column, row - 1)))
    };
    let columns = mesh.quarter(from)..mesh.quarter(to);
    let rows = (4..mesh.last_row()).step_by(4);
    let total: Vector = rows.flat_map(|row| columns.clone().map(move |column| area(column, row))).sum();
    total.try_normalize(0.0).unwrap_or_default()
}
