//! Which stretch of each layer a view shows, and where it stands. Nothing here changes a mesh.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::geometry::{Point, Shape, Vector};
use crate::mesh::{LayerMesh, index_of};
use crate::scene::{Cutaway, MandrelLook, View};

/// The steps of a cutaway lie between these shares of the length.
const STEPS: [f64; 2] = [0.14, 0.9];

/// A stretch round the body that is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sector {
    /// The second may lie beyond the last column, and goes on round.
    pub columns: [usize; 2],
    /// The way in which an exploded view moves it.
    pub direction: Vector,
}

/// A layer that is shown. Rows need not be whole.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Placement {
    /// The row at which it is cut back.
    pub end: f64,
    /// How far an exploded view moves it.
    pub lift: f64,
    /// The first and last interface of the shown layers that it lies among.
    pub run: [usize; 2],
    /// The rows over which its outer side is not buried.
    pub outer: Option<[f64; 2]>,
    pub inner: Option<[f64; 2]>,
}

#[derive(Debug, Clone)]
pub struct Arrangement {
    pub mesh: Arc<LayerMesh>,
    /// One or two.
    pub sectors: Vec<Sector>,
    /// By layer number. The first is the mandrel, which no sector cuts.
    pub placements: Vec<Option<Placement>>,
    pub exaggeration: f64,
    /// The layer whose tape is going on, and the share of it that is on. It has no placement yet.
    pub winding: Option<(usize, f64)>,
}

impl PartialEq for Arrangement {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.mesh, &other.mesh)
            && (&self.sectors, &self.placements, self.exaggeration)
                == (&other.sectors, &other.placements, other.exaggeration)
    }
}

impl Arrangement {
    /// `toward` points to the eye.
    pub fn new(mesh: &Arc<LayerMesh>, view: &View, toward: Vector) -> Self {
        let (body, last_row) = (&mesh.body, mesh.last_row() as f64);
        let is_shown = |number: usize| view.shows_layer(number, body.layers.len());
        let (exaggeration, explosion) = (view.exaggeration(), view.explosion());
        let shown: Vec<usize> = body.numbers().filter(|&number| is_shown(number)).collect();
        let width = mesh.circumferences.iter().copied().fold(0.0, f64::max)
            / if body.is_tube { std::f64::consts::PI } else { 1.0 };
        let has_mandrel = body.has_mandrel && view.mandrel != MandrelLook::Hidden;
        let mut placements = vec![None; body.layers.len() + 1];
        let ends = if view.has_steps() { step_rows(mesh, &shown, has_mandrel) } else { vec![last_row; shown.len()] };
        for (rank, (&number, end)) in shown.iter().zip(ends).enumerate() {
            let lift = explosion * width * (rank + 1) as f64 / shown.len() as f64;
            placements[number] = Some(Placement { end, lift, run: [number - 1, number], outer: None, inner: None });
        }
        let runs = if explosion > 0.0 {
            shown.iter().map(|&number| [number - 1, number]).collect()
        } else {
            body.runs(is_shown)
        };
        let mut arrangement = Self {
            mesh: mesh.clone(),
            sectors: sectors(mesh, view, toward),
            placements,
            exaggeration,
            winding: view.winding(body.layers.len()).filter(|_| body.has_tape()),
        };
        let mut uncovered = Some([0.0, last_row]);
        for run in runs {
            let is_on_mandrel = has_mandrel && run[0] == 0 && explosion == 0.0;
            let under = arrangement.expose(run, is_on_mandrel && view.mandrel == MandrelLook::Solid);
            if is_on_mandrel && arrangement.is_whole() && view.mandrel == MandrelLook::Solid {
                uncovered = under;
            }
        }
        arrangement.placements[0] =
            has_mandrel.then_some(Placement { end: last_row, lift: 0.0, run: [0; 2], outer: uncovered, inner: None });
        arrangement
    }

    /// The layers go all the way round, in one piece.
    pub fn is_whole(&self) -> bool {
        self.mesh.body.is_tube && self.sectors[0].columns[1] - self.sectors[0].columns[0] == self.mesh.last_column()
    }

    /// Works out which sides of a run's layers can be seen. Gives the rows that the run leaves uncovered.
    fn expose(&mut self, run: [usize; 2], lies_on_solid: bool) -> Option<[f64; 2]> {
        let cells = self.mesh.last_row();
        // In each row of cells, the row from which no layer so far covers it.
        let mut open: [Vec<f64>; 2] = [(); 2].map(|()| (0..cells).map(|j| j as f64).collect());
        let reach = |open: &[f64], end: f64, is_there: &dyn Fn(usize) -> bool| {
            let mut seen = (0..cells)
                .filter(|&j| is_there(j))
                .map(|j| [open[j], end.min(j as f64 + 1.0)])
                .filter(|[from, to]| from < to);
            seen.next().map(|first| [first[0], seen.next_back().unwrap_or(first)[1]])
        };
        let numbers = run[0] + 1..=run[1];
        for (side, number) in numbers.clone().rev().map(|number| (0, number)).chain(numbers.map(|number| (1, number))) {
            let (rows, Some(own)) = (&self.mesh.coverage[number - 1].rows, &mut self.placements[number]) else {
                continue;
            };
            let seen = reach(&open[side], own.end, &|j| rows[j].0 || rows[j + 1].0);
            own.run = run;
            if side == 0 {
                own.outer = seen
            } else {
                own.inner = seen.filter(|_| !lies_on_solid)
            }
            (0..cells).filter(|&j| rows[j].1 && rows[j + 1].1).for_each(|j| open[side][j] = open[side][j].max(own.end));
        }
        self.bury_plies(run);
        reach(&open[0], cells as f64, &|_| true)
    }

    /// A ply covers those that lie no nearer to a face than it does, since their outlines lie within its own.
    fn bury_plies(&mut self, run: [usize; 2]) {
        let Some(laminate) = &self.mesh.body.laminate else { return };
        let plies: Vec<(usize, usize, f64)> = (run[0] + 1..=run[1])
            .filter_map(|number| Some((number, laminate.ply(number)?.number, self.placements[number]?.end)))
            .collect();
        for &(number, rank, _) in &plies {
            let Some(own) = &mut self.placements[number] else { continue };
            for (rows, cover) in [(&mut own.outer, Ordering::Greater), (&mut own.inner, Ordering::Less)] {
                let covered = plies
                    .iter()
                    .filter(|other| other.0.cmp(&number) == cover && other.1 <= rank)
                    .map(|other| other.2)
                    .fold(0.0, f64::max);
                *rows = rows.map(|[from, to]| [from.max(covered), to]).filter(|[from, to]| from < to);
            }
        }
    }

    /// Each shown layer with its number, and the mandrel as 0.
    pub fn shown(&self) -> impl DoubleEndedIterator<Item = (usize, Placement)> {
        self.placements.iter().enumerate().filter_map(|(number, placement)| Some((number, (*placement)?)))
    }

    /// The layers of tape that can be seen from outside, from the inside out, and the one that is going on.
    pub fn taped(&self) -> impl DoubleEndedIterator<Item = usize> {
        let seen = self
            .shown()
            .filter(|(number, own)| (1..=self.mesh.tape_maps.len()).contains(number) && own.outer.is_some());
        seen.map(|(number, _)| number).chain(self.winding.map(|(number, _)| number))
    }

    pub fn sectors_of(&self, number: usize) -> Vec<Sector> {
        if number > 0 {
            self.sectors.clone()
        } else {
            vec![Sector { columns: [0, self.mesh.last_column()], direction: Vector::zeros() }]
        }
    }

    /// The way in which an exploded view moves a column.
    pub fn direction_at(&self, column: f64) -> Vector {
        let holds = |sector: &&Sector| {
            (column - sector.columns[0] as f64).rem_euclid(self.mesh.last_column() as f64)
                < (sector.columns[1] - sector.columns[0]) as f64
        };
        self.sectors.iter().find(holds).map_or(Vector::zeros(), |sector| sector.direction)
    }

    /// Where a column of an interface passes a row, before any lift.
    pub fn point(&self, interface: usize, column: usize, row: f64) -> Point {
        let (below, at) =
            ((row as usize).min(self.mesh.last_row()), |j| self.mesh.point(interface, column, j, self.exaggeration));
        let is_between = row > below as f64 && below < self.mesh.last_row();
        if is_between { at(below).lerp(&at(below + 1), row - below as f64) } else { at(below) }
    }

    /// The outer side of a layer as it is drawn.
    pub fn skin(&self, number: usize, sector: &Sector, column: f64, row: f64) -> Shape {
        let before = (column as usize).min(sector.columns[1] - 1);
        let point = self.point(number, before, row).lerp(&self.point(number, before + 1, row), column - before as f64);
        let lift = self.placements[number].map_or(0.0, |own| own.lift);
        Shape {
            point: point + sector.direction * lift,
            ..self.mesh.shape(number, column.round() as usize, row.round() as usize)
        }
    }

    /// Whether a layer has a thickness at the node nearest to a place. The mandrel always has.
    pub fn is_there(&self, number: usize, column: f64, row: f64) -> bool {
        number == 0
            || self.mesh.thickness([number - 1, number], column.round() as usize, row.round() as usize)
                > 0.7 * self.mesh.coverage[number - 1].least
    }

    /// Whether a shown layer lies right on one side of this one. Lines on a buried side would show through a thin layer.
    pub(crate) fn is_buried(&self, number: usize, side: Ordering, column: f64, row: f64) -> bool {
        let last = self.mesh.last_column() as f64;
        let holds = |sector: &Sector| {
            (column - sector.columns[0] as f64).rem_euclid(last) <= (sector.columns[1] - sector.columns[0]) as f64
        };
        let covers = |(other, own): (usize, Placement)| {
            other > 0
                && other.cmp(&number) == side
                && own.lift == 0.0
                && row < own.end
                && self.is_there(other, column, row)
        };
        self.sectors.iter().any(holds) && self.shown().any(covers)
    }

    /// Points round all that the body takes up, each with its lift. They do not depend on what is hidden, so peeling moves no camera.
    pub(crate) fn for_each_point(&self, mut visit: impl FnMut(Point, Vector)) {
        let (mesh, lift) = (&self.mesh, self.shown().map(|(_, own)| own.lift).fold(0.0, f64::max));
        let lifted = self.sectors.iter().filter(|_| lift > 0.0).copied();
        for sector in self.sectors_of(0).into_iter().chain(lifted) {
            for (column, row) in (0..=mesh.last_row())
                .flat_map(|row| (sector.columns[0]..=sector.columns[1]).map(move |column| (column, row)))
            {
                for interface in [mesh.body.layers.len(), 0].into_iter().take(if mesh.body.is_tube { 1 } else { 2 }) {
                    visit(mesh.point(interface, column, row, self.exaggeration), sector.direction * lift);
                }
            }
        }
    }
}

/// Where each shown layer is cut back. With no mandrel to uncover, the innermost keeps its length.
fn step_rows(mesh: &LayerMesh, shown: &[usize], has_mandrel: bool) -> Vec<f64> {
    let (stations, [least, most]) = (&mesh.body.stations, mesh.body.stations.range());
    let steps = shown.iter().zip(usize::from(has_mandrel)..).map(|(&number, step)| (number, step as f64));
    let usual = (STEPS[1] - STEPS[0]) / (shown.len() + usize::from(has_mandrel)) as f64;
    // The steps close up, within reason, so that a layer which begins late still shows on its own.
    let room = |(number, step): (usize, f64)| {
        let first = mesh.coverage[number - 1].rows.iter().position(|&(is_there, _)| is_there)?;
        Some((STEPS[1] - (stations.at(mesh.vs[first]) - least) / (most - least)) / (step + 1.0))
            .filter(|&room| room > 0.4 * usual)
    };
    let width = steps.clone().filter_map(room).fold(usual, f64::min);
    let row = |step: f64| index_of(&mesh.vs, stations.v_at(least + (most - least) * (STEPS[1] - width * step)));
    steps.map(|(_, step)| if step > 0.0 { row(step) } else { mesh.last_row() as f64 }).collect()
}

fn sectors(mesh: &LayerMesh, view: &View, toward: Vector) -> Vec<Sector> {
    let facing = |[from, to]: [usize; 2]| {
        let rows = (0..=mesh.last_row()).step_by(4).filter(|&row| row > 0 && row < mesh.last_row());
        let strip = |row: usize, column: usize| {
            (mesh.point(0, column + 1, row, 1.0) - mesh.point(0, column, row, 1.0))
                .cross(&(mesh.point(0, column, row + 1, 1.0) - mesh.point(0, column, row - 1, 1.0)))
        };
        let area: Vector =
            rows.flat_map(|row| (mesh.quarter(from)..mesh.quarter(to)).map(move |column| strip(row, column))).sum();
        area.try_normalize(0.0).unwrap_or_default()
    };
    let removed = match view.removing_cut() {
        Some(Cutaway::Quarter) => 1,
        Some(Cutaway::Half) => 2,
        _ => 0,
    };
    let sector = |[from, to]: [usize; 2], way: Vector| Sector {
        columns: [mesh.quarter(from % 4), mesh.quarter(from % 4 + to - from)],
        direction: way,
    };
    if !mesh.body.is_tube {
        let is_start_nearer = (mesh.point(0, 0, 0, 1.0) - mesh.point(0, mesh.last_column(), 0, 1.0)).dot(&toward) > 0.0;
        return vec![sector(if is_start_nearer { [removed, 4] } else { [0, 4 - removed] }, facing([0, 4]))];
    }
    // The margin lets the first win among equals, so that rounding does not choose.
    let merits = (0..4).map(|first| (first, facing([first, first + removed]).dot(&toward)));
    let first_removed =
        merits.reduce(|best, next| if next.1 > best.1 + 0.02 { next } else { best }).map_or(0, |(first, _)| first);
    let kept = [first_removed + removed, first_removed + 4];
    if view.explosion() == 0.0 {
        return vec![sector(kept, Vector::zeros())];
    }
    let halves = (0..4).map(|half| [kept[0].max(2 * half), kept[1].min(2 * half + 2)]).filter(|[from, to]| from < to);
    halves.map(|own| sector(own, facing([own[0] / 2 % 2 * 2, own[0] / 2 % 2 * 2 + 2]))).collect()
}
