//! The ply book of a laminated blade: the flat patterns of its plies, labelled and laid out in a grid on one sheet.
//!
//! All distances of the layout are multiples of the height of a capital letter, which follows from the size of the plies.

use nalgebra::Vector2;
use rayon::prelude::*;

use super::drawing::{Drawing, DrawingLayer, Entity, corners};
use crate::geometry::Point2;
use crate::model::{FlatPattern, Layer, LayeredBody, Units};
use crate::text::{excerpt, significant};

/// The width of a ply's cell without its margin, in letter heights. It leaves room for the ply's label.
const CELL_WIDTH: f64 = 25.0;
/// The margin to the left of each cell, in letter heights.
const MARGIN: f64 = 4.0;
/// The two lines of explanation under the title.
const EXPLANATION: [&str; 2] = [
    "Full size, seen from the suction side, root down. The crosses lie over one another; the arrows are the fibres.",
    "Distortion is the change of length between the flat ply and the laid one: mean, and greatest.",
];

/// A drawing of the flat patterns of a laminate's plies.
pub struct PlyBook {
    pub drawing: Drawing,
    /// The largest [strain](FlatPattern::strain_max) of any ply in the book.
    pub strain_max: f64,
}

/// One ply of the book.
struct FlatPly<'a> {
    /// The ply's layer number, counted from 1.
    number: usize,
    layer: &'a Layer,
    pattern: FlatPattern,
    area: f64,
}

impl PlyBook {
    /// The book of the chosen plies, in the order of the layers. Returns `None` if no ply is chosen.
    pub fn new(name: &str, body: &LayeredBody, units: Units, is_chosen: impl Fn(usize) -> bool + Sync) -> Option<Self> {
        let laminate = body.laminate.as_ref()?;
        let flatten = |number: usize| {
            let surface = laminate.ply_surface(laminate.ply(number).filter(|_| is_chosen(number))?);
            Some(FlatPly {
                number,
                layer: &body.layers[number - 1],
                pattern: surface.flat_pattern()?,
                area: surface.area(),
            })
        };
        let plies: Vec<FlatPly> = body.numbers().into_par_iter().filter_map(flatten).collect();

        // Every cell is large enough for any ply, and the grid is about half as wide again as it is high.
        let [low, high] = corners(plies.iter().flat_map(|ply| ply.pattern.loops.iter().flatten()))?;
        let letter = ((high - low).x / CELL_WIDTH).max((high - low).y / 70.0);
        let cell = Vector2::new((CELL_WIDTH + MARGIN) * letter, (high - low).y + 11.0 * letter);
        let columns = ((1.5 * plies.len() as f64 * cell.y / cell.x).sqrt().ceil() as usize).min(plies.len());
        let rows = plies.len().div_ceil(columns);
        let size = Vector2::new(cell.x * columns.max(3) as f64 + MARGIN * letter, cell.y * rows as f64 + 12.0 * letter);

        let count = if plies.len() == 1 { "1 ply".into() } else { format!("{} plies", plies.len()) };
        let title = format!("{}: {count} of {} {units}", excerpt(name), significant(laminate.ply_thickness, 4));
        let heading = [(-4.0, 1.8, title), (-6.5, 1.0, EXPLANATION[0].into()), (-8.3, 1.0, EXPLANATION[1].into())];
        let mut entities = Vec::from(text_lines(Point2::new(MARGIN * letter, size.y), letter, heading));
        for (index, ply) in plies.iter().enumerate() {
            let (column, row_from_bottom) = (index % columns, rows - 1 - index / columns);
            let corner =
                Point2::new(MARGIN * letter + cell.x * column as f64, letter + cell.y * row_from_bottom as f64);
            let origin = corner + Vector2::new((CELL_WIDTH * letter - low.x - high.x) / 2.0, 8.0 * letter - low.y);
            entities.extend(ply.lines(origin, letter));
            entities.extend(text_lines(corner, letter, ply.label(units)));
        }
        let drawing = Drawing { corner: Point2::origin(), size, units, line_width: 0.1 * letter, entities };
        Some(Self { drawing, strain_max: plies.iter().map(|ply| ply.pattern.strain_max).fold(0.0, f64::max) })
    }
}

/// A line of text: how far its baseline is above a reference point, its height, both in letter heights, and the text.
type TextLine = (f64, f64, String);

fn text_lines(reference: Point2, letter: f64, lines: [TextLine; 3]) -> [Entity; 3] {
    lines.map(|(above, height, text)| Entity::Text {
        at: reference + Vector2::y() * (above * letter),
        height: height * letter,
        text,
    })
}

impl FlatPly<'_> {
    /// The outline, the cross by which the plies are aligned, and the fibre arrow, with the pattern's origin at `origin`.
    fn lines(&self, origin: Point2, letter: f64) -> Vec<Entity> {
        let line = |layer: DrawingLayer, points: &[Point2]| Entity::Line {
            layer,
            points: points.iter().map(|point| origin + point.coords).collect(),
            is_closed: layer == DrawingLayer::Cut,
        };
        let mut lines: Vec<Entity> = self.pattern.loops.iter().map(|points| line(DrawingLayer::Cut, points)).collect();
        for arm in [Vector2::x() * letter, Vector2::y() * letter] {
            lines.push(line(DrawingLayer::Guide, &[(-arm).into(), arm.into()]));
        }
        if let Some(fibres) = self.layer.fibres {
            // The fibre angle is measured from the span, which is +y.
            let along = |length: f64, turn_rad: f64| {
                let angle_rad = fibres.angle_deg.to_radians() + turn_rad;
                Vector2::new(angle_rad.sin(), angle_rad.cos()) * (length * letter)
            };
            let middle = centroid(&self.pattern);
            let half_shaft = along((0.3 * self.area.sqrt() / letter).clamp(1.8, 5.0), 0.0);
            lines.push(line(DrawingLayer::Fibre, &[middle - half_shaft, middle + half_shaft]));
            let arrowhead = [half_shaft - along(1.0, -0.35), half_shaft, half_shaft - along(1.0, 0.35)];
            for end in [-1.0, 1.0] {
                lines.push(line(DrawingLayer::Fibre, &arrowhead.map(|offset| middle + offset * end)));
            }
        }
        lines
    }

    fn label(&self, units: Units) -> [TextLine; 3] {
        let angle = self.layer.fibres.map(|fibres| format!(", {fibres}").replace('−', "-")).unwrap_or_default();
        let FlatPattern { strain_mean, strain_max, .. } = self.pattern;
        [
            (5.2, 1.3, format!("{}: {}{angle}", self.number, self.layer.name)),
            (3.3, 1.0, format!("area {} {units}²", significant(self.area, 4))),
            (1.5, 1.0, format!("distortion {:.2} %, {:.2} %", 100.0 * strain_mean, 100.0 * strain_max)),
        ]
    }
}

/// The centroid of a pattern's area, by the shoelace formula. Holes run clockwise, so they count against it.
fn centroid(pattern: &FlatPattern) -> Point2 {
    let segments = || pattern.loops.iter().flat_map(|points| points.iter().zip(points.iter().cycle().skip(1)));
    let twice_area: f64 = segments().map(|(a, b)| a.coords.perp(&b.coords)).sum();
    let moment: Vector2<f64> = segments().map(|(a, b)| (a.coords + b.coords) * a.coords.perp(&b.coords)).sum();
    (moment / (3.0 * twice_area).max(f64::MIN_POSITIVE)).into()
}
