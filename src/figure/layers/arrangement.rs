//! Which piece of each layer a view shows, and where it stands. Nothing here changes a mesh.

use std::cmp::Ordering;
use std::sync::Arc;

use super::cutaway::{Sector, sectors, step_rows};
use crate::geometry::{Point, Shape, Vector};
use crate::mesh::LayerMesh;
use crate::scene::{MandrelLook, View};

/// How one layer is shown. Rows are those of the body's grid, and may be fractional.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LayerPlacement {
    /// The row at which the layer is cut back.
    pub end: f64,
    /// How far an exploded view moves the layer.
    pub lift: f64,
    /// The first and the last interface of the unbroken run of shown layers that it belongs to.
    pub run: [usize; 2],
    /// The first and the last row between which its outer side is not buried under other layers.
    pub outer: Option<[f64; 2]>,
    /// The first and the last row between which its inner side is not buried.
    pub inner: Option<[f64; 2]>,
}

/// A layered body as a view shows it: hidden, peeled, stepped, cut into sectors, exploded and exaggerated.
#[derive(Debug, Clone)]
pub struct Arrangement {
    pub mesh: Arc<LayerMesh>,
    /// The one or two sectors in which the layers are drawn. The mandrel is always drawn all the way round.
    pub sectors: Vec<Sector>,
    /// The placement of each layer by its number, with the mandrel as 0. It is `None` for one that is hidden.
    pub placements: Vec<Option<LayerPlacement>>,
    /// The factor on the thickness of the layers.
    pub exaggeration: f64,
    /// Whether there is a mandrel, and it is drawn opaque.
    pub is_mandrel_solid: bool,
    /// The number of the layer that is being wound, which has no placement, and the fraction of its tape that is on.
    pub winding: Option<(usize, f64)>,
}

/// Arrangements are equal if their finished layers stand alike, however far the winding of the next has come.
impl PartialEq for Arrangement {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.mesh, &other.mesh)
            && self.sectors == other.sectors
            && self.placements == other.placements
            && self.exaggeration == other.exaggeration
    }
}

impl Arrangement {
    /// Arranges a body for a view. `toward` points to the eye, and decides which sector is cut away.
    pub fn new(mesh: &Arc<LayerMesh>, view: &View, toward: Vector) -> Self {
        let body = &mesh.body;
        let last_row = mesh.last_row() as f64;
        let is_shown = |number: usize| view.shows_layer(number, body.layers.len());
        let shown: Vec<usize> = body.numbers().filter(|&number| is_shown(number)).collect();
        let shows_mandrel = body.has_mandrel && view.mandrel != MandrelLook::Hidden;
        let explosion = view.explosion();

        let max_circumference = mesh.circumferences.iter().copied().fold(0.0, f64::max);
        let width = max_circumference / if body.is_tube { std::f64::consts::PI } else { 1.0 };
        let ends = if view.has_steps() { step_rows(mesh, &shown, shows_mandrel) } else { vec![last_row; shown.len()] };
        let mut placements = vec![None; body.layers.len() + 1];
        for (index, (&number, end)) in shown.iter().zip(ends).enumerate() {
            let lift = explosion * width * (index + 1) as f64 / shown.len() as f64;
            placements[number] =
                Some(LayerPlacement { end, lift, run: [number - 1, number], outer: None, inner: None });
        }
        let mut arrangement = Self {
            mesh: mesh.clone(),
            sectors: sectors(mesh, view, toward),
            placements,
            exaggeration: view.exaggeration(),
            is_mandrel_solid: body.has_mandrel && view.mandrel == MandrelLook::Solid,
            winding: view.winding(body.layers.len()).filter(|_| body.has_tape()),
        };

        let runs = if explosion > 0.0 {
            shown.iter().map(|&number| [number - 1, number]).collect()
        } else {
            body.runs(is_shown)
        };
        let mut bare_mandrel = Some([0.0, last_row]);
        for run in runs {
            let lies_on_mandrel = arrangement.is_mandrel_solid && run[0] == 0 && explosion == 0.0;
            let uncovered = arrangement.find_exposed_sides(run, lies_on_mandrel);
            if lies_on_mandrel && arrangement.is_whole() {
                bare_mandrel = uncovered;
            }
        }
        let mandrel = LayerPlacement { end: last_row, lift: 0.0, run: [0; 2], outer: bare_mandrel, inner: None };
        arrangement.placements[0] = shows_mandrel.then_some(mandrel);
        arrangement
    }

    /// Whether the layers go all the way round in one piece.
    pub fn is_whole(&self) -> bool {
        self.mesh.body.is_tube && self.sectors[0].columns[1] - self.sectors[0].columns[0] == self.mesh.last_column()
    }

    /// Sets the rows in which each side of a run's layers can be seen, and returns those that the run leaves uncovered.
    fn find_exposed_sides(&mut self, run: [usize; 2], lies_on_mandrel: bool) -> Option<[f64; 2]> {
        let numbers = run[0] + 1..=run[1];
        let mut from_outside = Cover::none(self.mesh.last_row());
        for number in numbers.clone().rev() {
            let Some(placement) = &mut self.placements[number] else { continue };
            placement.run = run;
            placement.outer = from_outside.add(&self.mesh.coverage[number - 1].rows, placement.end);
        }
        let mut from_inside = Cover::none(self.mesh.last_row());
        for number in numbers.filter(|_| !lies_on_mandrel) {
            let Some(placement) = &mut self.placements[number] else { continue };
            placement.inner = from_inside.add(&self.mesh.coverage[number - 1].rows, placement.end);
        }
        self.bury_plies(run);
        from_outside.exposed(self.mesh.last_row() as f64, |_| true)
    }

    /// A ply covers those that lie no nearer to a face than it does, since their outlines lie within its own.
    fn bury_plies(&mut self, run: [usize; 2]) {
        let Some(laminate) = &self.mesh.body.laminate else { return };
        // Each ply's layer number, its rank from the nearer face, and the row at which it is cut back.
        let plies: Vec<(usize, usize, f64)> = (run[0] + 1..=run[1])
            .filter_map(|number| Some((number, laminate.ply(number)?.number, self.placements[number]?.end)))
            .collect();
        for &(number, rank, _) in &plies {
            let Some(placement) = &mut self.placements[number] else { continue };
            for (rows, side) in [(&mut placement.outer, Ordering::Greater), (&mut placement.inner, Ordering::Less)] {
                let covering =
                    plies.iter().filter(|(other, other_rank, _)| other.cmp(&number) == side && *other_rank <= rank);
                let covered_to = covering.map(|(.., end)| *end).fold(0.0, f64::max);
                *rows = rows.map(|[from, to]| [from.max(covered_to), to]).filter(|[from, to]| from < to);
            }
        }
    }

    /// The number and the placement of each shown layer from the inside out, with the mandrel as 0.
    pub fn shown(&self) -> impl DoubleEndedIterator<Item = (usize, LayerPlacement)> {
        self.placements.iter().enumerate().filter_map(|(number, placement)| Some((number, (*placement)?)))
    }

    /// The numbers of the layers of tape that can be seen from outside, from the inside out, and the one being wound.
    pub fn taped(&self) -> impl DoubleEndedIterator<Item = usize> {
        let in_sight = self.shown().filter(|(_, placement)| placement.outer.is_some()).map(|(number, _)| number);
        let of_tape = in_sight.filter(|number| (1..=self.mesh.tape_maps.len()).contains(number));
        of_tape.chain(self.winding.map(|(number, _)| number))
    }

    /// The sectors in which layer `number` is drawn. The mandrel, which is 0, has one that goes all the way round.
    pub fn sectors_of(&self, number: usize) -> Vec<Sector> {
        if number > 0 {
            self.sectors.clone()
        } else {
            vec![Sector { columns: [0, self.mesh.last_column()], direction: Vector::zeros() }]
        }
    }

    /// How many columns lie between a sector's start and `column`, going on round the body if need be.
    fn columns_into(&self, sector: &Sector, column: f64) -> f64 {
        (column - sector.columns[0] as f64).rem_euclid(self.mesh.last_column() as f64)
    }

    /// The direction in which an exploded view moves a column.
    pub fn direction_at(&self, column: f64) -> Vector {
        let contains =
            |sector: &&Sector| self.columns_into(sector, column) < (sector.columns[1] - sector.columns[0]) as f64;
        self.sectors.iter().find(contains).map_or(Vector::zeros(), |sector| sector.direction)
    }

    /// The point of an interface at a column and a fractional row, exaggerated but not exploded.
    pub fn point(&self, interface: usize, column: usize, row: f64) -> Point {
        let at = |row: usize| self.mesh.point(interface, column, row, self.exaggeration);
        let below = (row as usize).min(self.mesh.last_row());
        let is_between = row > below as f64 && below < self.mesh.last_row();
        if is_between { at(below).lerp(&at(below + 1), row - below as f64) } else { at(below) }
    }

    /// A point of a layer's outer side where it is drawn, with the normal and curvatures of the nearest node.
    pub fn outer_shape(&self, number: usize, sector: &Sector, column: f64, row: f64) -> Shape {
        let before = (column as usize).min(sector.columns[1] - 1);
        let point = self.point(number, before, row).lerp(&self.point(number, before + 1, row), column - before as f64);
        let lift = self.placements[number].map_or(0.0, |placement| placement.lift);
        Shape {
            point: point + sector.direction * lift,
            ..self.mesh.shape(number, column.round() as usize, row.round() as usize)
        }
    }

    /// Whether a shown layer covers one side of layer `number` there: `Greater` for the outer, `Less` for the inner.
    ///
    /// Lines on a buried side must be left out, since they would show through a thin layer.
    pub(crate) fn is_buried(&self, number: usize, side: Ordering, column: f64, row: f64) -> bool {
        let contains =
            |sector: &Sector| self.columns_into(sector, column) <= (sector.columns[1] - sector.columns[0]) as f64;
        let covers = |(other, placement): (usize, LayerPlacement)| {
            other > 0
                && other.cmp(&number) == side
                && placement.lift == 0.0
                && row < placement.end
                && self.mesh.has_layer_at(other, column, row)
        };
        self.sectors.iter().any(contains) && self.shown().any(covers)
    }

    /// Visits points that enclose the body, each with the vector by which an exploded view moves it.
    ///
    /// The points do not depend on which layers are hidden, so that peeling does not move the camera.
    pub(crate) fn for_each_point(&self, mut visit: impl FnMut(Point, Vector)) {
        let mesh = &self.mesh;
        let max_lift = self.shown().map(|(_, placement)| placement.lift).fold(0.0, f64::max);
        let lifted = self.sectors.iter().filter(|_| max_lift > 0.0).copied();
        let outermost = mesh.body.layers.len();
        let interfaces: &[usize] = if mesh.body.is_tube { &[outermost] } else { &[outermost, 0] };
        for sector in self.sectors_of(0).into_iter().chain(lifted) {
            for row in 0..=mesh.last_row() {
                for column in sector.columns[0]..=sector.columns[1] {
                    for &interface in interfaces {
                        visit(mesh.point(interface, column, row, self.exaggeration), sector.direction * max_lift);
                    }
                }
            }
        }
    }
}

/// What the layers so far hide from one side: for each row of cells, the fractional row from which it is exposed.
struct Cover(Vec<f64>);

impl Cover {
    fn none(cell_rows: usize) -> Self {
        Self((0..cell_rows).map(|row| row as f64).collect())
    }

    /// The first and the last exposed row below `end`, among the rows of cells that `counts` accepts.
    fn exposed(&self, end: f64, counts: impl Fn(usize) -> bool) -> Option<[f64; 2]> {
        let intervals =
            (0..self.0.len()).filter(|&row| counts(row)).map(|row| [self.0[row], end.min(row as f64 + 1.0)]);
        let mut exposed = intervals.filter(|[from, to]| from < to);
        exposed.next().map(|first| [first[0], exposed.next_back().unwrap_or(first)[1]])
    }

    /// Adds the next layer, which is cut back at `end`, and returns the rows in which it is exposed.
    ///
    /// `rows` says for each row of nodes whether the layer is at any of them, and whether it is at all of them.
    fn add(&mut self, rows: &[(bool, bool)], end: f64) -> Option<[f64; 2]> {
        let exposed = self.exposed(end, |row| rows[row].0 || rows[row + 1].0);
        for row in (0..self.0.len()).filter(|&row| rows[row].1 && rows[row + 1].1) {
            self.0[row] = self.0[row].max(end);
        }
        exposed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_layer_hides_the_next_only_where_it_goes_all_round_and_is_not_cut_back() {
        let (all_round, in_part, absent) = ((true, true), (true, false), (false, false));
        let mut cover = Cover::none(4);
        assert_eq!(cover.add(&[absent, absent, in_part, absent, absent], 4.0), Some([1.0, 3.0]));
        assert_eq!(cover.add(&[all_round; 5], 2.5), Some([0.0, 2.5]));
        assert_eq!(cover.add(&[all_round; 5], 4.0), Some([2.5, 4.0]));
        assert_eq!(cover.add(&[all_round; 5], 4.0), None);
    }
}
