//! Stanford PLY, as text or binary of either byte order: its vertices and faces.

use super::{MAX_ITEMS, Scan, cut_short, number, units_in};
use crate::error::{Error, Place, Result};
use crate::geometry::Point;
use crate::read::table::text;
use crate::text::excerpt;

const END: &[u8] = b"end_header";

#[derive(Debug, Clone, Copy)]
enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

impl Scalar {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "char" | "int8" => Self::Signed(1),
            "short" | "int16" => Self::Signed(2),
            "int" | "int32" => Self::Signed(4),
            "int64" => Self::Signed(8),
            "uchar" | "uint8" => Self::Unsigned(1),
            "ushort" | "uint16" => Self::Unsigned(2),
            "uint" | "uint32" => Self::Unsigned(4),
            "uint64" => Self::Unsigned(8),
            "float" | "float32" => Self::Float(4),
            "double" | "float64" => Self::Float(8),
            _ => return None,
        })
    }
}

#[derive(Debug, Clone, Copy)]
enum Meaning {
    Coordinate(usize),
    Corners,
    Other,
}

struct Property {
    meaning: Meaning,
    /// Of a list.
    count: Option<Scalar>,
    value: Scalar,
}

struct Element {
    name: String,
    count: usize,
    properties: Vec<Property>,
}

enum Values<'a> {
    Text(std::str::SplitAsciiWhitespace<'a>),
    Binary { rest: &'a [u8], is_big_endian: bool },
}

impl Values<'_> {
    /// `Ok(None)` at the end of the file.
    fn next(&mut self, scalar: Scalar) -> Result<Option<f64>> {
        let (Scalar::Signed(size) | Scalar::Unsigned(size) | Scalar::Float(size)) = scalar;
        match self {
            Self::Text(words) => {
                let parsed = |word: &str| {
                    number(word).ok_or_else(|| {
                        Error::new(
                            format!("expected a number, found \"{}\"", excerpt(word)),
                            "Correct it, or export the file again.",
                        )
                    })
                };
                words.next().map(parsed).transpose()
            }
            Self::Binary { rest, is_big_endian } => Ok(rest.split_off(..size).map(|bytes| {
                let shift = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
                let bits = if *is_big_endian { bytes.iter().fold(0, shift) } else { bytes.iter().rev().fold(0, shift) };
                match scalar {
                    Scalar::Float(4) => f32::from_bits(bits as u32).into(),
                    Scalar::Float(_) => f64::from_bits(bits),
                    Scalar::Unsigned(_) => bits as f64,
                    Scalar::Signed(_) => ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64,
                }
            })),
        }
    }
}

pub fn read(place: &Place, bytes: &[u8]) -> Result<Scan> {
    let is_text = text::decode_head(&bytes[..bytes.len().min(4096)]).to_lowercase().contains("format ascii");
    let decoded = if is_text { text::decode(bytes)? } else { String::new() };
    let bytes = if is_text { decoded.as_bytes() } else { bytes };
    let end = bytes.windows(END.len()).position(|word| word.eq_ignore_ascii_case(END));
    let end = end.ok_or_else(|| Error::new("the PLY header has no `end_header`", "Copy or export the file again."))?;
    let (header, rest) = (String::from_utf8_lossy(&bytes[..end]).to_lowercase(), &bytes[end + END.len()..]);
    let mut values = match is_text {
        true => Values::Text(decoded[end + END.len()..].split_ascii_whitespace()),
        false => {
            let line_end = if header.ends_with("\r\n") && rest.starts_with(b"\r\n") { 2 } else { 1 };
            Values::Binary {
                rest: rest.get(line_end..).unwrap_or_default(),
                is_big_endian: header.contains("binary_big_endian"),
            }
        }
    };
    let mut scan = Scan { units: header.lines().find_map(units_in), ..Scan::default() };
    let mut corners = Vec::new();
    for Element { name, count, properties } in elements(place, &header)?.iter().filter(|own| !own.properties.is_empty())
    {
        for done in 0..*count {
            let mut next = |scalar| {
                values.next(scalar)?.ok_or_else(|| cut_short(&format!("`{}` rows", excerpt(name)), done, *count))
            };
            let mut point = Point::origin();
            for property in properties {
                corners.clear();
                for _ in 0..property.count.map_or(Ok(1.0), &mut next)? as usize {
                    match (next(property.value)?, property.meaning) {
                        (value, Meaning::Coordinate(axis)) => point[axis] = value,
                        (index, Meaning::Corners) => corners.push(if index >= 0.0 { index as u32 } else { u32::MAX }),
                        (_, Meaning::Other) => {}
                    }
                }
                scan.add_face(&corners);
            }
            scan.points.extend((name == "vertex" && done <= MAX_ITEMS).then_some(point));
        }
    }
    Ok(scan)
}

fn elements(place: &Place, header: &str) -> Result<Vec<Element>> {
    let mut elements: Vec<Element> = Vec::new();
    for (line, line_number) in header.lines().zip(1..) {
        let bad = || {
            place
                .at_line(line_number)
                .error(format!("\"{}\" is no line of a PLY header", excerpt(line)), "Export the file again.")
        };
        let (count, value, name) = match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["element", name, count] => {
                elements.push(Element {
                    name: name.into(),
                    count: count.parse().map_err(|_| bad())?,
                    properties: Vec::new(),
                });
                continue;
            }
            ["property", "list", count, value, name] => (Some(Scalar::named(count).ok_or_else(bad)?), value, name),
            ["property", value, name] => (None, value, name),
            ["element" | "property", ..] => return Err(bad()),
            _ => continue,
        };
        let element = elements.last_mut().ok_or_else(bad)?;
        let meaning = match (element.name.as_str(), name) {
            ("vertex", "x") => Meaning::Coordinate(0),
            ("vertex", "y") => Meaning::Coordinate(1),
            ("vertex", "z") => Meaning::Coordinate(2),
            ("face", "vertex_indices" | "vertex_index") => Meaning::Corners,
            _ => Meaning::Other,
        };
        element.properties.push(Property { meaning, count, value: Scalar::named(value).ok_or_else(bad)? });
    }
    if elements
        .iter()
        .flat_map(|own| &own.properties)
        .filter(|own| matches!(own.meaning, Meaning::Coordinate(_)))
        .count()
        != 3
    {
        return Err(Error::new(
            "the PLY header names no vertices with x, y and z",
            "Export the file again with its points.",
        ));
    }
    Ok(elements)
}
