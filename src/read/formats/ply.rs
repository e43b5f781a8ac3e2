//! Stanford PLY meshes and point clouds, as text or as binary data of either byte order.
//!
//! A text header declares elements, such as vertices and faces, with the count and the properties of each. The body
//! then lists every element's rows. Only the vertices' coordinates and the faces' corners are kept.

use crate::error::{Error, Place, Result};
use crate::geometry::Point;
use crate::read::data::{FileData, MAX_ELEMENTS, Scan, truncation_error};
use crate::read::decode::{self, parse_mesh_number, units_in_comment};
use crate::read::format::{Claim, Confidence, Format, RawFile, Reader};
use crate::text::excerpt;

/// The entry of this format in the list of all formats.
pub const FORMAT: Format = Format { name: "a PLY mesh", reader: Reader::Bytes { recognise, read } };

const END_OF_HEADER: &[u8] = b"end_header";

fn recognise(file: &RawFile) -> Option<Claim> {
    let is_ply = file.start.split_whitespace().next() == Some("ply") && file.count_lines_starting("format") > 0;
    is_ply.then(|| Confidence::Signature.because("it begins with `ply`"))
}

fn read(file: &RawFile) -> Result<FileData> {
    let text = file.start.contains("format ascii").then(|| decode::text(file.bytes)).transpose()?;
    let bytes = text.as_ref().map_or(file.bytes, String::as_bytes);
    let header_length = bytes
        .windows(END_OF_HEADER.len())
        .position(|word| word.eq_ignore_ascii_case(END_OF_HEADER))
        .ok_or_else(|| Error::new("the PLY header has no `end_header`", "Copy or export the file again."))?;
    let header = String::from_utf8_lossy(&bytes[..header_length]).to_lowercase();
    let body_start = header_length + END_OF_HEADER.len();
    let mut body = match &text {
        Some(text) => Body::Text(text[body_start..].split_ascii_whitespace()),
        None => Body::binary(&header, &bytes[body_start..]),
    };
    let mut mesh = Scan { units: header.lines().find_map(units_in_comment), ..Scan::default() };
    // Rows with no properties take no bytes, so a huge count of them would only waste time.
    for element in parse_header(&file.place, &header)?.iter().filter(|element| !element.properties.is_empty()) {
        element.read_rows(&mut body, &mut mesh)?;
    }
    FileData::from_mesh(mesh, &file.place)
}

/// The type of a value, with its size in bytes.
#[derive(Debug, Clone, Copy)]
enum ScalarType {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

impl ScalarType {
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

    fn size(self) -> usize {
        let (Self::Signed(size) | Self::Unsigned(size) | Self::Float(size)) = self;
        size
    }

    /// The value of this type that is stored in `bytes`.
    fn value(self, bytes: &[u8], is_big_endian: bool) -> f64 {
        let append = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = if is_big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) };
        match self {
            Self::Float(4) => f32::from_bits(bits as u32).into(),
            Self::Float(_) => f64::from_bits(bits),
            Self::Unsigned(_) => bits as f64,
            Self::Signed(size) => {
                // Shifting up and back extends the sign.
                let unused_bits = 64 - 8 * size;
                ((bits << unused_bits) as i64 >> unused_bits) as f64
            }
        }
    }
}

/// What a property contributes to the mesh.
#[derive(Debug, Clone, Copy)]
enum Usage {
    /// It is the vertex's coordinate along the axis with this index.
    Coordinate(usize),
    /// It lists the indices of a face's vertices.
    Corners,
    Ignored,
}

/// One column of an element's rows: a value, or a list of values.
struct Property {
    usage: Usage,
    /// The type of the length that comes before the values, if the property is a list.
    length_type: Option<ScalarType>,
    value_type: ScalarType,
}

/// A kind of row that the header declares, such as `vertex` or `face`.
struct Element {
    name: String,
    row_count: usize,
    properties: Vec<Property>,
}

impl Element {
    /// Reads all the rows of this element from `body`, and adds any vertices and faces among them to `mesh`.
    fn read_rows(&self, body: &mut Body, mesh: &mut Scan) -> Result<()> {
        let is_vertex = self.name == "vertex";
        let mut corners = Vec::new();
        for row in 0..self.row_count {
            let truncated = || truncation_error(&format!("`{}` rows", excerpt(&self.name)), row, self.row_count);
            let mut next_value = |scalar_type| body.next_value(scalar_type)?.ok_or_else(truncated);
            let mut point = Point::origin();
            for property in &self.properties {
                corners.clear();
                let length = property.length_type.map_or(Ok(1.0), &mut next_value)? as usize;
                for _ in 0..length {
                    let value = next_value(property.value_type)?;
                    match property.usage {
                        Usage::Coordinate(axis) => point[axis] = value,
                        // A negative index becomes one that no vertex has, and so gets the file refused.
                        Usage::Corners => corners.push(if value >= 0.0 { value as u32 } else { u32::MAX }),
                        Usage::Ignored => {}
                    }
                }
                mesh.add_face(&corners);
            }
            // One vertex beyond the limit gets the file refused, so further ones would only waste memory.
            if is_vertex && row <= MAX_ELEMENTS {
                mesh.points.push(point);
            }
        }
        Ok(())
    }
}

/// The values after the header that have not been read yet.
enum Body<'a> {
    Text(std::str::SplitAsciiWhitespace<'a>),
    Binary { rest: &'a [u8], is_big_endian: bool },
}

impl<'a> Body<'a> {
    /// The body of a binary file. `bytes` still begin with the line end of the `header`'s last line.
    fn binary(header: &str, bytes: &'a [u8]) -> Self {
        let line_end = if header.ends_with("\r\n") && bytes.starts_with(b"\r\n") { 2 } else { 1 };
        let rest = bytes.get(line_end..).unwrap_or_default();
        Self::Binary { rest, is_big_endian: header.contains("binary_big_endian") }
    }

    /// Reads one value. Returns `None` at the end of the file, and fails at a word that is not a number.
    fn next_value(&mut self, scalar_type: ScalarType) -> Result<Option<f64>> {
        match self {
            Self::Text(words) => {
                let not_a_number = |word: &str| {
                    let cause = format!("expected a number, found \"{}\"", excerpt(word));
                    Error::new(cause, "Correct it, or export the file again.")
                };
                words.next().map(|word| parse_mesh_number(word).ok_or_else(|| not_a_number(word))).transpose()
            }
            Self::Binary { rest, is_big_endian } => {
                Ok(rest.split_off(..scalar_type.size()).map(|bytes| scalar_type.value(bytes, *is_big_endian)))
            }
        }
    }
}

/// The elements that the lower-case `header` declares. Fails unless the vertices have x, y and z.
fn parse_header(place: &Place, header: &str) -> Result<Vec<Element>> {
    let mut elements: Vec<Element> = Vec::new();
    for (line, line_number) in header.lines().zip(1..) {
        let bad_line = || {
            let cause = format!("\"{}\" is no line of a PLY header", excerpt(line));
            place.at_line(line_number).error(cause, "Export the file again.")
        };
        let scalar_type = |name: &str| ScalarType::named(name).ok_or_else(bad_line);
        let (length_type, value_type, name) = match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["element", name, count] => {
                let row_count = count.parse().map_err(|_| bad_line())?;
                elements.push(Element { name: name.into(), row_count, properties: Vec::new() });
                continue;
            }
            ["property", "list", length, value, name] => (Some(scalar_type(length)?), scalar_type(value)?, name),
            ["property", value, name] => (None, scalar_type(value)?, name),
            ["element" | "property", ..] => return Err(bad_line()),
            _ => continue,
        };
        let element = elements.last_mut().ok_or_else(bad_line)?;
        let usage = match (element.name.as_str(), name) {
            ("vertex", "x") => Usage::Coordinate(0),
            ("vertex", "y") => Usage::Coordinate(1),
            ("vertex", "z") => Usage::Coordinate(2),
            ("face", "vertex_indices" | "vertex_index") => Usage::Corners,
            _ => Usage::Ignored,
        };
        element.properties.push(Property { usage, length_type, value_type });
    }
    let properties = elements.iter().flat_map(|element| &element.properties);
    if properties.filter(|property| matches!(property.usage, Usage::Coordinate(_))).count() != 3 {
        let remedy = "Export the file again with its points.";
        return Err(Error::new("the PLY header names no vertices with x, y and z", remedy));
    }
    Ok(elements)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn binary_values_keep_their_sign_in_either_byte_order() {
        assert_eq!(ScalarType::Signed(2).value(&(-300i16).to_le_bytes(), false), -300.0);
        assert_eq!(ScalarType::Unsigned(2).value(&65000u16.to_be_bytes(), true), 65000.0);
        assert_eq!(ScalarType::Float(4).value(&(-1.5f32).to_be_bytes(), true), -1.5);
    }
}
