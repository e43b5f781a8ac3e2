//! Sections, normals and the wireframe on a layered body. They lie on whichever layers are in sight.

use std::cmp::Ordering;

use super::stroke::{LineStyle, NORMAL_LENGTH, Stroke};
use crate::analysis::even_sections;
use crate::figure::layers::{Arrangement, Sector};
use crate::geometry::Shape;
use crate::mesh::{between, index_of};
use crate::model::Part;
use crate::scene::View;

/// No further layer gets lines once there are this many, since more would only blacken the picture.
const MAX_STROKES: usize = 400_000;

/// The lines that the view asks for on the outer sides of a body's layers, from the outermost in.
pub fn layer_strokes(body: &Arrangement, part: &Part, view: &View) -> Vec<Stroke> {
    let mesh = &body.mesh;
    let computed = even_sections(mesh.body.volume.outermost(), view.sections.into());
    let given = part.sections.iter().filter(|_| view.given_sections).flat_map(|stack| &stack.given);
    // The lines that run round the body, each with its row.
    let rings: Vec<(f64, LineStyle)> = computed
        .iter()
        .map(|&v| (index_of(&mesh.vs, v), LineStyle::COMPUTED_SECTION))
        .chain(given.map(|&v| (index_of(&mesh.vs, v), LineStyle::GIVEN_SECTION)))
        .chain((0..=mesh.last_row()).filter(|_| view.mesh).map(|row| (row as f64, LineStyle::WIREFRAME)))
        .collect();
    let mut strokes = Vec::new();
    for (number, rows) in body.shown().rev().filter_map(|(number, placement)| Some((number, placement.outer?))) {
        for sector in body.sectors_of(number) {
            let side = OuterSide { body, number, sector, rows };
            for &(row, style) in rings.iter().filter(|(row, _)| (rows[0]..=rows[1]).contains(row)) {
                strokes.extend(side.ring(row, style));
            }
            if view.mesh {
                strokes.extend(side.column_lines());
            }
            if view.hairs {
                strokes.extend(side.normals(NORMAL_LENGTH * part.size()));
            }
        }
        if strokes.len() > MAX_STROKES {
            break;
        }
    }
    strokes
}

/// The exposed rows of one sector of a layer's outer side. A position on it is a fractional column and row.
struct OuterSide<'a> {
    body: &'a Arrangement,
    number: usize,
    sector: Sector,
    rows: [f64; 2],
}

impl OuterSide<'_> {
    fn is_in_sight(&self, [column, row]: [f64; 2]) -> bool {
        self.body.mesh.has_layer_at(self.number, column, row)
            && !self.body.is_buried(self.number, Ordering::Greater, column, row)
    }

    fn shape(&self, [column, row]: [f64; 2]) -> Shape {
        self.body.outer_shape(self.number, &self.sector, column, row)
    }

    /// The stroke between two positions, if its middle is in sight.
    fn segment(&self, from: [f64; 2], to: [f64; 2], style: LineStyle) -> Option<Stroke> {
        let middle = [0, 1].map(|k| (from[k] + to[k]) / 2.0);
        self.is_in_sight(middle).then(|| Stroke::on_surface([self.shape(from), self.shape(to)], style))
    }

    fn ring(&self, row: f64, style: LineStyle) -> impl Iterator<Item = Stroke> {
        let columns = (self.sector.columns[0]..self.sector.columns[1]).map(|column| column as f64);
        columns.filter_map(move |column| self.segment([column, row], [column + 1.0, row], style))
    }

    /// The lines of the wireframe that run along the body.
    fn column_lines(&self) -> impl Iterator<Item = Stroke> {
        let [from, to] = self.rows;
        let columns = (self.sector.columns[0]..=self.sector.columns[1]).map(|column| column as f64);
        let nodes =
            columns.flat_map(move |column| (from as usize..to.ceil() as usize).map(move |row| (column, row as f64)));
        nodes.filter_map(move |(column, row)| {
            self.segment([column, row.max(from)], [column, (row + 1.0).min(to)], LineStyle::WIREFRAME)
        })
    }

    /// Normals that are about as far apart as they are long.
    fn normals(&self, length: f64) -> Vec<Stroke> {
        let mesh = &self.body.mesh;
        let [first_column, last_column] = self.sector.columns.map(|column| column as f64);
        let fractions_of = |total: f64| {
            let count = (total / length).round().max(1.0);
            (0..count as usize).map(move |k| (k as f64 + 0.5) / count)
        };
        let body_length = mesh.along[mesh.last_row()];
        let rows = fractions_of(body_length).map(|fraction| index_of(&mesh.along, fraction * body_length));
        let mut strokes = Vec::new();
        for row in rows.filter(|row| (self.rows[0]..self.rows[1]).contains(row)) {
            for fraction in fractions_of(between(&mesh.circumferences, row)) {
                let column = index_of(&mesh.around, fraction);
                let column = if column < first_column { column + mesh.last_column() as f64 } else { column };
                if column <= last_column && self.is_in_sight([column, row]) {
                    strokes.push(Stroke::along_normal(&self.shape([column, row]), length));
                }
            }
        }
        strokes
    }
}
