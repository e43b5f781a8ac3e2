//! A flat drawing as SVG, which prints at full size.

use super::entities::{Drawing, DrawingLayer, Entity, number};
use crate::geometry::Point2;
use crate::text::as_xml;

impl Drawing {
    /// The text of an SVG file whose width and height are the drawing's true size in millimetres.
    pub fn svg(&self) -> String {
        let [width, height] = [self.size.x, self.size.y].map(number);
        let [width_mm, height_mm] =
            [self.size.x, self.size.y].map(|length| number(length * self.units.in_metres() * 1e3));
        let elements: Vec<String> = self.entities.iter().map(|entity| self.element(entity)).collect();
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width_mm}mm" height="{height_mm}mm" viewBox="0 0 {width} {height}" font-family="Inter, Helvetica, Arial, sans-serif" stroke-linejoin="round">
<rect width="{width}" height="{height}" fill="white"/>
{}
</svg>
"#,
            elements.join("\n")
        )
    }

    fn element(&self, entity: &Entity) -> String {
        // SVG measures from the upper left corner, with y pointing down.
        let position = |point: &Point2| [point.x - self.corner.x, self.corner.y + self.size.y - point.y].map(number);
        match entity {
            Entity::Line { layer, points, is_closed } => {
                let tag = if *is_closed { "polygon" } else { "polyline" };
                let (class, colour) = (layer.name().to_lowercase(), colour(*layer));
                let points = points.iter().map(|point| position(point).join(",")).collect::<Vec<_>>().join(" ");
                let width = number(self.line_width * if *layer == DrawingLayer::Guide { 0.6 } else { 1.0 });
                format!(
                    r#"<{tag} class="{class}" points="{points}" fill="none" stroke="{colour}" stroke-width="{width}"/>"#
                )
            }
            // Browsers refuse very small type, so it is set at size 14, where a capital is 10 high, and then scaled.
            Entity::Text { at, height, text } => format!(
                r#"<text transform="translate({}) scale({})" font-size="14" fill="{}">{}</text>"#,
                position(at).join(" "),
                number(height / 10.0),
                colour(DrawingLayer::Label),
                as_xml(text)
            ),
        }
    }
}

fn colour(layer: DrawingLayer) -> &'static str {
    match layer {
        DrawingLayer::Cut => "#141a22",
        DrawingLayer::Fibre => "#c0392b",
        DrawingLayer::Guide => "#9aa3b0",
        DrawingLayer::Label => "#242a34",
    }
}
