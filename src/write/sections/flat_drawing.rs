//! Sections laid flat on one drawing, at full size.

use nalgebra::Vector2;

use super::trace::{SectionSet, drawable};
use crate::analysis::{Cut, SectionChoice, SectionTrace, laid_flat};
use crate::figure::text_width;
use crate::geometry::Point2;
use crate::model::Units;
use crate::text::{counted, excerpt};
use crate::write::drawing::{Drawing, DrawingLayer, Entity};

/// The curves alone, for CAD. There must be at least one set.
pub fn bare(sets: &[SectionSet], choice: SectionChoice, units: Units) -> Drawing {
    let traces: Vec<SectionTrace> = drawable(sets).cloned().collect();
    let line = |(mut points, trace): (Vec<Point2>, &SectionTrace)| {
        // A closed polyline of a drawing does not repeat its first point.
        points.truncate(points.len() - usize::from(trace.is_closed()));
        Entity::Line { layer: DrawingLayer::Cut, points, is_closed: trace.is_closed() }
    };
    Drawing::fitting(laid_flat(sets[0].part, choice, &traces).into_iter().zip(&traces).map(line).collect(), units)
}

/// The curves with a margin, and a line under them that says what they are, for print.
pub fn with_caption(sets: &[SectionSet], choice: SectionChoice, units: Units) -> Drawing {
    let mut drawing = bare(sets, choice, units);
    let which = match choice {
        SectionChoice::At(cut) => {
            let unit = if matches!(cut, Cut::Angle(_)) { "deg" } else { units.symbol() };
            format!("{} {unit}", cut.to_string().replace('=', " = "))
        }
        _ => counted(drawing.entities.len(), "section"),
    };
    let text = format!("{}: {which}, full size", excerpt(&sets[0].part.name));
    // The margins are in heights of a capital letter. The font's size is 1.4 of those.
    let height = 0.016 * drawing.size.norm();
    drawing.size.x = drawing.size.x.max(1.4 * height * text_width(&text, 1.0));
    drawing.entities.push(Entity::Text { at: drawing.corner - Vector2::y() * (3.0 * height), height, text });
    drawing.corner -= Vector2::new(2.0, 5.0) * height;
    drawing.size += Vector2::new(4.0, 7.0) * height;
    drawing
}
