//! Drawings as DXF of AutoCAD's release 12, which every cutter reads.
//!
//! A DXF file is pairs of lines: a group code, and its value. Code 0 starts an entity, 8 names its layer, 10, 20 and 30 are
//! x, y and z, and 70 holds its flags.

use super::entities::{Drawing, DrawingLayer, Entity, number};
use crate::geometry::{Bounds, Point, Point2};
use crate::model::Units;

/// The flag of a closed polyline.
const CLOSED: u8 = 1;
/// The flag of a polyline that does not lie in the drawing's plane.
const POLYLINE_3D: u8 = 8;
/// The flag of each vertex of such a polyline.
const VERTEX_3D: u8 = 32;

impl Drawing {
    /// The text of a DXF file, with the drawing in the plane z = 0.
    pub fn dxf(&self) -> String {
        let in_space = |at: &Point2| Point::from(at.coords.push(0.0));
        let entity = |entity: &Entity| match entity {
            Entity::Line { layer, points, is_closed } => {
                polyline(*layer, points.iter().map(in_space), if *is_closed { CLOSED } else { 0 })
            }
            Entity::Text { at, height, text } => {
                let (layer, position) = (DrawingLayer::Label.name(), position(in_space(at)));
                format!("0\nTEXT\n8\n{layer}\n{position}40\n{}\n1\n{}\n", number(*height), escaped(text))
            }
        };
        let bounds = [self.corner, self.corner + self.size].iter().map(in_space).collect();
        document(self.entities.iter().map(entity).collect(), bounds, self.units)
    }
}

/// The text of a DXF file of polylines in space. A curve that repeats its first point is written as closed.
pub fn dxf_in_space(curves: &[&[Point]], units: Units) -> String {
    let entity = |&points: &&[Point]| match points {
        [first, .., last] if first == last => {
            polyline(DrawingLayer::Cut, points[..points.len() - 1].iter().copied(), POLYLINE_3D | CLOSED)
        }
        _ => polyline(DrawingLayer::Cut, points.iter().copied(), POLYLINE_3D),
    };
    document(curves.iter().map(entity).collect(), curves.iter().copied().flatten().copied().collect(), units)
}

fn position(at: Point) -> String {
    format!("10\n{}\n20\n{}\n30\n{}\n", number(at.x), number(at.y), number(at.z))
}

fn polyline(layer: DrawingLayer, points: impl Iterator<Item = Point>, flags: u8) -> String {
    let layer = layer.name();
    let vertex_flags = if flags & POLYLINE_3D == 0 { String::new() } else { format!("70\n{VERTEX_3D}\n") };
    let vertices: String = points.map(|at| format!("0\nVERTEX\n8\n{layer}\n{}{vertex_flags}", position(at))).collect();
    let origin = position(Point::origin());
    format!("0\nPOLYLINE\n8\n{layer}\n66\n1\n{origin}70\n{flags}\n{vertices}0\nSEQEND\n8\n{layer}\n")
}

/// A whole file: the header with the units and the extent, the tables of line types and layers, and `entities`.
fn document(entities: String, bounds: Bounds, units: Units) -> String {
    let unit_code = match units {
        Units::Inch => 1,
        Units::Foot => 2,
        Units::Millimetre => 4,
        Units::Centimetre => 5,
        Units::Metre => 6,
    };
    let [min, max] = [bounds.min, bounds.max].map(position);
    let header = format!("9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n{unit_code}\n9\n$EXTMIN\n{min}9\n$EXTMAX\n{max}");

    let line_types =
        "0\nTABLE\n2\nLTYPE\n70\n1\n0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid\n72\n65\n73\n0\n40\n0\n0\nENDTAB\n";
    let layer_entry = |layer: DrawingLayer| {
        format!("0\nLAYER\n2\n{}\n70\n0\n62\n{}\n6\nCONTINUOUS\n", layer.name(), colour_index(layer))
    };
    let layers = DrawingLayer::ALL.map(layer_entry);
    let tables = format!("{line_types}0\nTABLE\n2\nLAYER\n70\n{}\n{}0\nENDTAB\n", layers.len(), layers.concat());

    let sections = [("HEADER", header), ("TABLES", tables), ("ENTITIES", entities)];
    sections.map(|(name, content)| format!("0\nSECTION\n2\n{name}\n{content}0\nENDSEC\n")).concat() + "0\nEOF\n"
}

/// A layer's colour in AutoCAD's colour index, where 1 is red, 7 is black or white, and 8 is grey.
fn colour_index(layer: DrawingLayer) -> u8 {
    match layer {
        DrawingLayer::Cut | DrawingLayer::Label => 7,
        DrawingLayer::Fibre => 1,
        DrawingLayer::Guide => 8,
    }
}

/// Text as one line of ASCII, in which none of DXF's own control sequences (`%%`, `^`, `\`) can act.
fn escaped(text: &str) -> String {
    let letters: Vec<char> = text.chars().take(200).collect();
    let written = |(k, &letter): (usize, &char)| match letter {
        _ if letter.is_control() => " ".into(),
        '%' if letters.get(k + 1) != Some(&'%') => "%".into(),
        _ if letter.is_ascii() && !"%^\\".contains(letter) => letter.to_string(),
        _ => format!("\\U+{:04X}", u16::try_from(u32::from(letter)).unwrap_or(0xFFFD)),
    };
    letters.iter().enumerate().map(written).collect()
}
