//! VTK's unstructured grid in XML, with its arrays compressed.

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::ZlibEncoder;
use rayon::prelude::*;

use crate::geometry::Point;

/// The bytes that are compressed at a time.
const BLOCK: usize = 1 << 20;

/// By VTK's numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Triangle = 5,
    Hexahedron = 12,
    Wedge = 13,
}

/// The values at points or at cells. A field has NaN, and a label 0, wherever it was given none.
#[derive(Debug, Default)]
pub struct Arrays {
    /// Each with its number of components.
    fields: Vec<(String, usize, Vec<f32>)>,
    labels: Vec<(&'static str, Vec<u32>)>,
}

impl Arrays {
    /// From the point or cell `first` on. Nothing is added if no value is finite.
    pub fn add_field<const N: usize>(
        &mut self,
        name: &str,
        first: usize,
        values: impl IntoIterator<Item = Option<[f64; N]>>,
    ) {
        let finite = |own: Option<[f64; N]>| {
            own.map(|own| own.map(|value| value as f32)).filter(|own| own.iter().all(|value| value.is_finite()))
        };
        let values: Vec<f32> = values.into_iter().flat_map(|own| finite(own).unwrap_or([f32::NAN; N])).collect();
        if values.iter().any(|value| !value.is_nan()) {
            let known = self.fields.iter().position(|(own, ..)| own == name);
            self.fields.extend(known.is_none().then(|| (name.to_owned(), N, Vec::new())));
            let last = self.fields.len() - 1;
            let (.., all) = &mut self.fields[known.unwrap_or(last)];
            all.resize(N * first, f32::NAN);
            all.extend(values);
        }
    }

    pub fn add_label(&mut self, name: &'static str, first: usize, values: impl IntoIterator<Item = usize>) {
        let known = self.labels.iter().position(|(own, _)| *own == name);
        self.labels.extend(known.is_none().then(|| (name, Vec::new())));
        let last = self.labels.len() - 1;
        let (_, all) = &mut self.labels[known.unwrap_or(last)];
        all.resize(first, 0);
        all.extend(values.into_iter().map(|own| own as u32));
    }

    fn encode(self, count: usize) -> String {
        let labels = self.labels.into_iter().map(|(name, mut values)| {
            values.resize(count, 0);
            array("UInt32", name, 1, values.into_iter().flat_map(u32::to_le_bytes))
        });
        let fields = self.fields.into_iter().map(|(name, width, mut values)| {
            values.resize(width * count, f32::NAN);
            array("Float32", &name, width, values.into_iter().flat_map(f32::to_le_bytes))
        });
        labels.chain(fields).collect()
    }
}

#[derive(Debug, Default)]
pub struct Grid {
    pub points: Vec<Point>,
    pub at_points: Arrays,
    pub at_cells: Arrays,
    /// Named lists of text.
    pub texts: Vec<(&'static str, Vec<String>)>,
    corners: Vec<u32>,
    ends: Vec<u32>,
    kinds: Vec<Kind>,
}

impl Grid {
    pub fn cell_count(&self) -> usize {
        self.kinds.len()
    }

    fn add(&mut self, kind: Kind, corners: &[u32]) {
        self.corners.extend(corners);
        self.ends.push(self.corners.len() as u32);
        self.kinds.push(kind);
    }

    pub fn add_triangle(&mut self, corners: [u32; 3]) {
        self.add(Kind::Triangle, &corners);
    }

    /// The first four corners run anticlockwise about the way to the others. It is a wedge if one face has shrunk to a line.
    pub fn add_brick(&mut self, corners: [u32; 8]) {
        let [low, high] = [0, 4].map(|level| move |k: usize| corners[level + k % 4]);
        let is_shut = |k: usize| low(k) == high(k);
        let wedge = (0..4).find_map(|k| match [0, 1, 2, 3].map(|step| is_shut(k + step)) {
            [true, true, false, false] => Some([low(k), low(k + 3), high(k + 3), low(k + 1), low(k + 2), high(k + 2)]),
            [false, false, false, false] if low(k) == low(k + 1) && high(k) == high(k + 1) => {
                Some([low(k), low(k + 2), low(k + 3), high(k), high(k + 2), high(k + 3)])
            }
            _ => None,
        });
        match wedge {
            Some(wedge) => self.add(Kind::Wedge, &wedge),
            None => self.add(Kind::Hexahedron, &corners),
        }
    }

    pub fn encode(self) -> String {
        let (points, cells) = (self.points.len(), self.kinds.len());
        let list = |(name, lines): &(&str, Vec<String>)| {
            let codes: String = lines
                .iter()
                .flat_map(|line| line.bytes().filter(|&code| code != 0).chain([0]))
                .map(|code| format!("{} ", code as i8))
                .collect();
            format!(
                "<Array type=\"String\" Name=\"{name}\" NumberOfTuples=\"{}\" format=\"ascii\">{codes}</Array>\n",
                lines.len()
            )
        };
        [
            "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n<UnstructuredGrid>\n<FieldData>\n",
            &self.texts.iter().filter(|(_, lines)| !lines.is_empty()).map(list).collect::<String>(),
            &format!("</FieldData>\n<Piece NumberOfPoints=\"{points}\" NumberOfCells=\"{cells}\">\n<PointData>\n"),
            &self.at_points.encode(points),
            "</PointData>\n<CellData>\n",
            &self.at_cells.encode(cells),
            "</CellData>\n<Points>\n",
            &array("Float64", "points", 3, self.points.iter().flat_map(|point| point.iter().flat_map(|value| value.to_le_bytes()))),
            "</Points>\n<Cells>\n",
            &array("Int32", "connectivity", 1, self.corners.into_iter().flat_map(u32::to_le_bytes)),
            &array("Int32", "offsets", 1, self.ends.into_iter().flat_map(u32::to_le_bytes)),
            &array("UInt8", "types", 1, self.kinds.into_iter().map(|kind| kind as u8)),
            "</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
        ]
        .concat()
    }
}

/// The sizes of its blocks and the blocks themselves are each in base 64 on their own.
fn array(kind: &str, name: &str, width: usize, bytes: impl Iterator<Item = u8>) -> String {
    let packed = |block: &[u8]| {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
        // Writing to memory cannot fail.
        encoder.write_all(block).and_then(|()| encoder.finish()).unwrap_or_default()
    };
    let bytes: Vec<u8> = bytes.collect();
    let blocks: Vec<Vec<u8>> = bytes.par_chunks(BLOCK).map(packed).collect();
    let sizes = [blocks.len(), BLOCK, bytes.len() % BLOCK].into_iter().chain(blocks.iter().map(Vec::len));
    let [head, body] = [sizes.flat_map(|size| (size as u64).to_le_bytes()).collect(), blocks.concat()]
        .map(|own: Vec<u8>| BASE64_STANDARD.encode(own));
    format!(
        "<DataArray type=\"{kind}\" Name=\"{name}\" NumberOfComponents=\"{width}\" format=\"binary\">{head}{body}</DataArray>\n"
    )
}
