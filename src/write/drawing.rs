//! A flat drawing at full size, as SVG and as DXF.

use crate::geometry::{Bounds, Point, Point2};
use crate::model::Units;
use crate::text::{as_xml, significant};

/// What a line is for. Each is a layer in DXF, and a class in SVG.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DrawingLayer {
    Cut,
    Fibre,
    Guide,
    Label,
}

impl DrawingLayer {
    const ALL: [Self; 4] = [Self::Cut, Self::Fibre, Self::Guide, Self::Label];

    /// Its name, its colour, and that colour's number in DXF.
    fn look(self) -> (&'static str, &'static str, u8) {
        [("CUT", "#141a22", 7), ("FIBRE", "#c0392b", 1), ("GUIDE", "#9aa3b0", 8), ("LABEL", "#242a34", 7)]
            [self as usize]
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Entity {
    Line {
        pen: DrawingLayer,
        points: Vec<Point2>,
        is_closed: bool,
    },
    /// `at` is the left end of its base line, and `height` that of a capital.
    Text {
        at: Point2,
        height: f64,
        text: String,
    },
}

/// It reaches from `corner` over `size`, with y up.
#[derive(Debug, Clone, PartialEq)]
pub struct Drawing {
    pub corner: Point2,
    pub size: Point2,
    pub units: Units,
    pub line_width: f64,
    pub items: Vec<Entity>,
}

fn number(value: f64) -> String {
    significant(value, 10)
}

impl Drawing {
    pub fn svg(&self) -> String {
        let [width, height] = [self.size.x, self.size.y].map(number);
        let [wide, high] = [self.size.x, self.size.y].map(|length| number(length * self.units.in_metres() * 1e3));
        let place = |point: &Point2| [point.x - self.corner.x, self.corner.y + self.size.y - point.y].map(number);
        let element = |item: &Entity| match item {
            Entity::Line { pen, points, is_closed } => {
                let ((name, colour, _), points) =
                    (pen.look(), points.iter().map(|point| place(point).join(",")).collect::<Vec<_>>().join(" "));
                let width = number(self.line_width * if *pen == DrawingLayer::Guide { 0.6 } else { 1.0 });
                format!(
                    r#"<{} class="{}" points="{points}" fill="none" stroke="{colour}" stroke-width="{width}"/>"#,
                    if *is_closed { "polygon" } else { "polyline" },
                    name.to_lowercase()
                )
            }
            // Set large and scaled down, since browsers refuse very small type.
            Entity::Text { at, height, text } => format!(
                r#"<text transform="translate({}) scale({})" font-size="14" fill="{}">{}</text>"#,
                place(at).join(" "),
                number(height / 10.0),
                DrawingLayer::Label.look().1,
                as_xml(text)
            ),
        };
        let elements: Vec<String> = self.items.iter().map(element).collect();
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{wide}mm" height="{high}mm" viewBox="0 0 {width} {height}" font-family="Inter, Helvetica, Arial, sans-serif" stroke-linejoin="round">
<rect width="{width}" height="{height}" fill="white"/>
{}
</svg>
"#,
            elements.join("\n")
        )
    }

    pub fn dxf(&self) -> String {
        let in_space = |at: &Point2| Point::from(at.coords.push(0.0));
        let entity = |item: &Entity| match item {
            Entity::Line { pen, points, is_closed } => {
                polyline(*pen, points.iter().map(in_space), u8::from(*is_closed))
            }
            Entity::Text { at, height, text } => format!(
                "0\nTEXT\n8\n{}\n{}40\n{}\n1\n{}\n",
                DrawingLayer::Label.look().0,
                place(in_space(at)),
                number(*height),
                as_dxf(text)
            ),
        };
        let bounds = [self.corner, self.corner + self.size.coords].iter().map(in_space).collect();
        document(self.items.iter().map(entity).collect(), bounds, self.units)
    }
}

/// The flags of a polyline that leaves its plane, and of its vertices.
const IN_SPACE: [u8; 2] = [8, 32];

/// Polylines where they are in space. A closed one repeats its first point.
pub fn dxf_in_space(curves: &[&Vec<Point>], units: Units) -> String {
    let entity = |points: &&Vec<Point>| {
        let is_closed = points.first() == points.last();
        polyline(
            DrawingLayer::Cut,
            points.iter().copied().take(points.len() - usize::from(is_closed)),
            IN_SPACE[0] + u8::from(is_closed),
        )
    };
    document(curves.iter().map(entity).collect(), curves.iter().copied().flatten().copied().collect(), units)
}

fn place(at: Point) -> String {
    format!("10\n{}\n20\n{}\n30\n{}\n", number(at.x), number(at.y), number(at.z))
}

fn polyline(pen: DrawingLayer, points: impl Iterator<Item = Point>, flags: u8) -> String {
    let (layer, kind) =
        (pen.look().0, if flags & IN_SPACE[0] == 0 { String::new() } else { format!("70\n{}\n", IN_SPACE[1]) });
    let vertices: String = points.map(|at| format!("0\nVERTEX\n8\n{layer}\n{}{kind}", place(at))).collect();
    format!("0\nPOLYLINE\n8\n{layer}\n66\n1\n{}70\n{flags}\n{vertices}0\nSEQEND\n8\n{layer}\n", place(Point::origin()))
}

/// Release 12, which every cutter reads.
fn document(entities: String, bounds: Bounds, units: Units) -> String {
    let layers: String = DrawingLayer::ALL
        .map(DrawingLayer::look)
        .iter()
        .map(|(name, _, colour)| format!("0\nLAYER\n2\n{name}\n70\n0\n62\n{colour}\n6\nCONTINUOUS\n"))
        .collect();
    let header = format!(
        "9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n{}\n9\n$EXTMIN\n{}9\n$EXTMAX\n{}",
        [4, 5, 6, 1, 2][units as usize],
        place(bounds.min),
        place(bounds.max)
    );
    let tables = format!(
        "0\nTABLE\n2\nLTYPE\n70\n1\n0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid\n72\n65\n73\n0\n40\n0\n0\nENDTAB\n0\nTABLE\n2\nLAYER\n70\n{}\n{layers}0\nENDTAB\n",
        DrawingLayer::ALL.len()
    );
    let sections = [("HEADER", header), ("TABLES", tables), ("ENTITIES", entities)];
    sections.map(|(name, content)| format!("0\nSECTION\n2\n{name}\n{content}0\nENDSEC\n")).concat() + "0\nEOF\n"
}

/// ASCII with no line break, and none of DXF's own escapes left to act.
fn as_dxf(text: &str) -> String {
    let letters: Vec<char> = text.chars().take(200).collect();
    let written = |(k, &letter): (usize, &char)| match letter {
        _ if letter.is_control() => " ".into(),
        '%' if letters.get(k + 1) != Some(&'%') => "%".into(),
        _ if letter.is_ascii() && !"%^\\".contains(letter) => letter.to_string(),
        _ => format!("\\U+{:04X}", u16::try_from(u32::from(letter)).unwrap_or(0xFFFD)),
    };
    letters.iter().enumerate().map(written).collect()
}
