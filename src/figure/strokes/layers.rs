//! Lines on a layered body. They lie on whichever layers can be seen.

use std::cmp::Ordering;

use super::details::{COMPUTED, GIVEN, LineStyle, NORMAL_LENGTH, Stroke, WIRE, normal_stroke};
use crate::analysis::even_sections;
use crate::figure::layers::{Arrangement, Sector};
use crate::mesh::{between, index_of};
use crate::model::Part;
use crate::scene::View;

/// More lines than this would only blacken the picture.
const MAX_STROKES: usize = 400_000;

pub fn details(body: &Arrangement, part: &Part, view: &View) -> Vec<Stroke> {
    let mesh = &body.mesh;
    let given =
        part.sections.iter().filter(|_| view.given_sections).flat_map(|stack| &stack.given).map(|&v| (v, GIVEN));
    let sections = even_sections(mesh.body.volume.outermost(), view.sections.into())
        .into_iter()
        .map(|v| (v, COMPUTED))
        .chain(given);
    let wires = (0..=mesh.last_row()).filter(|_| view.mesh).map(|row| (row as f64, WIRE));
    let rings: Vec<(f64, LineStyle)> = sections.map(|(v, pen)| (index_of(&mesh.vs, v), pen)).chain(wires).collect();
    let mut strokes = Vec::new();
    for (number, [from, to]) in body.shown().rev().filter_map(|(number, own)| Some((number, own.outer?))) {
        for sector in body.sectors_of(number) {
            let skin = Skin { body, number, sector, rows: [from, to] };
            for &(row, pen) in rings.iter().filter(|(row, _)| (from..=to).contains(row)) {
                strokes.extend(
                    (sector.columns[0]..sector.columns[1])
                        .filter_map(|i| skin.link([i as f64, row], [i as f64 + 1.0, row], pen)),
                );
            }
            for (i, j) in (sector.columns[0]..=sector.columns[1])
                .filter(|_| view.mesh)
                .flat_map(|i| (from as usize..to.ceil() as usize).map(move |j| (i as f64, j as f64)))
            {
                strokes.extend(skin.link([i, j.max(from)], [i, (j + 1.0).min(to)], WIRE));
            }
            if view.hairs {
                strokes.extend(skin.hairs(NORMAL_LENGTH * part.size()));
            }
        }
        if strokes.len() > MAX_STROKES {
            break;
        }
    }
    strokes
}

struct Skin<'a> {
    body: &'a Arrangement,
    number: usize,
    sector: Sector,
    rows: [f64; 2],
}

impl Skin<'_> {
    fn is_seen(&self, [column, row]: [f64; 2]) -> bool {
        self.body.is_there(self.number, column, row)
            && !self.body.is_buried(self.number, Ordering::Greater, column, row)
    }

    fn link(&self, from: [f64; 2], to: [f64; 2], pen: LineStyle) -> Option<Stroke> {
        let [a, b] = [from, to].map(|[column, row]| self.body.skin(self.number, &self.sector, column, row));
        self.is_seen([0, 1].map(|k| (from[k] + to[k]) / 2.0)).then_some(Stroke {
            ends: [a.point, b.point],
            normal: (a.normal + b.normal) / 2.0,
            style: pen,
        })
    }

    /// About as far apart as they are long.
    fn hairs(&self, length: f64) -> Vec<Stroke> {
        let (mesh, [first, last]) = (&self.body.mesh, self.sector.columns.map(|column| column as f64));
        let spread = |whole: f64| {
            (0..(whole / length).round().max(1.0) as usize)
                .map(move |k| (k as f64 + 0.5) / (whole / length).round().max(1.0))
        };
        let whole = mesh.along[mesh.last_row()];
        let rows = spread(whole)
            .map(|fraction| index_of(&mesh.along, fraction * whole))
            .filter(|row| (self.rows[0]..self.rows[1]).contains(row));
        let places = rows.flat_map(|row| {
            spread(between(&mesh.circumferences, row)).map(move |fraction| [index_of(&mesh.around, fraction), row])
        });
        let places =
            places.map(|[column, row]| [if column < first { column + mesh.last_column() as f64 } else { column }, row]);
        places
            .filter(|&place| place[0] <= last && self.is_seen(place))
            .map(|[column, row]| normal_stroke(&self.body.skin(self.number, &self.sector, column, row), length))
            .collect()
    }
}
