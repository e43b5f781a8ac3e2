//! VTK's unstructured grid in XML, with its arrays compressed.

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::ZlibEncoder;
use rayon::prelude::*;

use crate::geometry::Point;

/// The number of bytes that are compressed as one block.
const BLOCK_SIZE: usize = 1 << 20;

/// The types of cell, with the numbers that VTK gives them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum CellType {
    Triangle = 5,
    Hexahedron = 12,
    Wedge = 13,
}

/// The named arrays of values at points, or at cells. A field has NaN, and a label 0, wherever it was given no value.
#[derive(Debug, Default)]
pub struct Arrays {
    /// The name, the number of components and the values of each array of real numbers.
    fields: Vec<(String, usize, Vec<f32>)>,
    /// The name and the values of each array of whole numbers.
    labels: Vec<(&'static str, Vec<u32>)>,
}

impl Arrays {
    /// Sets a field's values from the point or cell `first` on. Nothing is added if none of them is finite.
    pub fn add_field<const N: usize>(
        &mut self,
        name: &str,
        first: usize,
        values: impl IntoIterator<Item = Option<[f64; N]>>,
    ) {
        let finite = |tuple: Option<[f64; N]>| {
            tuple
                .map(|tuple| tuple.map(|value| value as f32))
                .filter(|tuple| tuple.iter().all(|value| value.is_finite()))
        };
        let values: Vec<f32> = values.into_iter().flat_map(|tuple| finite(tuple).unwrap_or([f32::NAN; N])).collect();
        if values.iter().any(|value| !value.is_nan()) {
            let known = self.fields.iter().position(|(known, ..)| known == name);
            self.fields.extend(known.is_none().then(|| (name.to_owned(), N, Vec::new())));
            let last = self.fields.len() - 1;
            let (.., all) = &mut self.fields[known.unwrap_or(last)];
            all.resize(N * first, f32::NAN);
            all.extend(values);
        }
    }

    /// Sets an array of whole numbers from the point or cell `first` on.
    pub fn add_labels(&mut self, name: &'static str, first: usize, values: impl IntoIterator<Item = usize>) {
        let known = self.labels.iter().position(|(known, _)| *known == name);
        self.labels.extend(known.is_none().then(|| (name, Vec::new())));
        let last = self.labels.len() - 1;
        let (_, all) = &mut self.labels[known.unwrap_or(last)];
        all.resize(first, 0);
        all.extend(values.into_iter().map(|label| label as u32));
    }

    /// The XML of all the arrays, each filled up to `count` points or cells.
    fn encode(self, count: usize) -> String {
        let labels = self.labels.into_iter().map(|(name, mut values)| {
            values.resize(count, 0);
            array("UInt32", name, 1, values.into_iter().flat_map(u32::to_le_bytes))
        });
        let fields = self.fields.into_iter().map(|(name, components, mut values)| {
            values.resize(components * count, f32::NAN);
            array("Float32", &name, components, values.into_iter().flat_map(f32::to_le_bytes))
        });
        labels.chain(fields).collect()
    }
}

/// A grid that is being put together.
#[derive(Debug, Default)]
pub struct UnstructuredGrid {
    pub points: Vec<Point>,
    pub point_data: Arrays,
    pub cell_data: Arrays,
    /// Named lists of text, which become VTK's field data.
    pub texts: Vec<(&'static str, Vec<String>)>,
    /// The points of all the cells, one cell after another.
    corners: Vec<u32>,
    /// For each cell, the index in `corners` at which it ends.
    ends: Vec<u32>,
    types: Vec<CellType>,
}

impl UnstructuredGrid {
    /// The number of cells so far, which is also the index of the next.
    pub fn cell_count(&self) -> usize {
        self.types.len()
    }

    fn add(&mut self, cell_type: CellType, corners: &[u32]) {
        self.corners.extend(corners);
        self.ends.push(self.corners.len() as u32);
        self.types.push(cell_type);
    }

    /// Adds a triangle by the indices of its points.
    pub fn add_triangle(&mut self, corners: [u32; 3]) {
        self.add(CellType::Triangle, &corners);
    }

    /// Adds a hexahedron, or a wedge if one of its faces has shrunk to a line.
    ///
    /// The first four corners run anticlockwise as seen from the other four, which lie over them in the same order.
    pub fn add_brick(&mut self, corners: [u32; 8]) {
        let [low, high] = [0, 4].map(|level| move |k: usize| corners[level + k % 4]);
        let is_collapsed = |k: usize| low(k) == high(k);
        // The face that has shrunk is either a side with no thickness, or a side with no width.
        let wedge = (0..4).find_map(|k| match [0, 1, 2, 3].map(|step| is_collapsed(k + step)) {
            [true, true, false, false] => Some([low(k), low(k + 3), high(k + 3), low(k + 1), low(k + 2), high(k + 2)]),
            [false, false, false, false] if low(k) == low(k + 1) && high(k) == high(k + 1) => {
                Some([low(k), low(k + 2), low(k + 3), high(k), high(k + 2), high(k + 3)])
            }
            _ => None,
        });
        match wedge {
            Some(wedge) => self.add(CellType::Wedge, &wedge),
            None => self.add(CellType::Hexahedron, &corners),
        }
    }

    /// The text of the file.
    pub fn encode(self) -> String {
        let (points, cells) = (self.points.len(), self.types.len());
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
            &self.point_data.encode(points),
            "</PointData>\n<CellData>\n",
            &self.cell_data.encode(cells),
            "</CellData>\n<Points>\n",
            &array("Float64", "points", 3, self.points.iter().flat_map(|point| point.iter().flat_map(|value| value.to_le_bytes()))),
            "</Points>\n<Cells>\n",
            &array("Int32", "connectivity", 1, self.corners.into_iter().flat_map(u32::to_le_bytes)),
            &array("Int32", "offsets", 1, self.ends.into_iter().flat_map(u32::to_le_bytes)),
            &array("UInt8", "types", 1, self.types.into_iter().map(|cell_type| cell_type as u8)),
            "</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
        ]
        .concat()
    }
}

/// One data array, compressed with zlib. The header with the sizes of its blocks is in base 64 apart from the blocks.
fn array(data_type: &str, name: &str, components: usize, bytes: impl Iterator<Item = u8>) -> String {
    let compressed = |block: &[u8]| {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(2));
        // Writing to memory cannot fail.
        encoder.write_all(block).and_then(|()| encoder.finish()).unwrap_or_default()
    };
    let bytes: Vec<u8> = bytes.collect();
    let blocks: Vec<Vec<u8>> = bytes.par_chunks(BLOCK_SIZE).map(compressed).collect();
    let sizes = [blocks.len(), BLOCK_SIZE, bytes.len() % BLOCK_SIZE].into_iter().chain(blocks.iter().map(Vec::len));
    let [head, body] = [sizes.flat_map(|size| (size as u64).to_le_bytes()).collect(), blocks.concat()]
        .map(|bytes: Vec<u8>| BASE64_STANDARD.encode(bytes));
    format!(
        "<DataArray type=\"{data_type}\" Name=\"{name}\" NumberOfComponents=\"{components}\" format=\"binary\">{head}{body}</DataArray>\n"
    )
}
