//! What a flat drawing is made of: polylines and texts, each on a drawing layer.

use nalgebra::Vector2;

use crate::geometry::Point2;
use crate::model::Units;
use crate::text::significant;

/// What a line is for. Each is a layer in DXF, and a class in SVG.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DrawingLayer {
    /// An outline to be cut.
    Cut,
    /// An arrow along the fibres.
    Fibre,
    /// A mark for aligning pieces.
    Guide,
    /// Text.
    Label,
}

impl DrawingLayer {
    pub(super) const ALL: [Self; 4] = [Self::Cut, Self::Fibre, Self::Guide, Self::Label];

    pub(super) fn name(self) -> &'static str {
        ["CUT", "FIBRE", "GUIDE", "LABEL"][self as usize]
    }
}

/// One thing on a drawing.
#[derive(Debug, Clone, PartialEq)]
pub enum Entity {
    /// A polyline. A closed one does not repeat its first point.
    Line { layer: DrawingLayer, points: Vec<Point2>, is_closed: bool },
    /// One line of text. `at` is the left end of its baseline, and `height` is that of a capital letter.
    Text { at: Point2, height: f64, text: String },
}

/// A drawing in the model's units, with y pointing up.
#[derive(Debug, Clone, PartialEq)]
pub struct Drawing {
    /// The lower left corner of the sheet.
    pub corner: Point2,
    /// The width and the height of the sheet.
    pub size: Vector2<f64>,
    pub units: Units,
    /// The width of lines in SVG. DXF has none.
    pub line_width: f64,
    pub entities: Vec<Entity>,
}

impl Drawing {
    /// The drawing whose sheet just holds the lines among `entities`.
    pub fn fitting(entities: Vec<Entity>, units: Units) -> Self {
        let points = entities.iter().flat_map(|entity| match entity {
            Entity::Line { points, .. } => &points[..],
            Entity::Text { .. } => &[],
        });
        let [low, high] = corners(points).unwrap_or_default();
        Self { corner: low, size: high - low, units, line_width: 1e-3 * (high - low).norm(), entities }
    }
}

/// The lower left and the upper right corner of the points' bounding box, or `None` if there are no points.
pub fn corners<'a>(points: impl Iterator<Item = &'a Point2>) -> Option<[Point2; 2]> {
    points.map(|&point| [point; 2]).reduce(|[low, high], [point, _]| [low.inf(&point), high.sup(&point)])
}

/// A coordinate or a length, as both formats write it.
pub(super) fn number(value: f64) -> String {
    significant(value, 10)
}
