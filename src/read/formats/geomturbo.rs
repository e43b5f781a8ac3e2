//! NUMECA's .geomTurbo: rows of blades, each given by the sections of its two sides, in a channel about the z axis.
//!
//! The file is a list of statements, one on each line, in blocks that run from `NI_BEGIN name` to `NI_END name`.
//! Keywords may be in any letter case, and unknown ones are skipped.

use crate::error::{Error, Place, Result};
use crate::geometry::Point;
use crate::model::{Axis, Finding, Units};
use crate::read::data::{BladeData, Content, FileData, RowData, Section, WallPoint};
use crate::read::decode::as_count;
use crate::read::format::{Claim, Confidence, Format, Reader, TextFile};
use crate::read::table::{Line, TextTable};
use crate::text::excerpt;

/// The entry of this format in the list of all formats.
pub const FORMAT: Format =
    Format { name: "a geomTurbo file", reader: Reader::Text { recognise, read: |file, _| read(&file.table) } };

fn recognise(file: &TextFile) -> Option<Claim> {
    file.table.content().filter(|line| !line.starts_with_number()).find_map(|line| {
        let words: Vec<String> = line.words().take(2).collect();
        if words == ["geometry", "turbo"] {
            Some(Confidence::Signature.because("it says GEOMETRY TURBO"))
        } else {
            (words == ["sectional"]).then(|| Confidence::Keywords.because("it has the keyword SECTIONAL"))
        }
    })
}

fn read(table: &TextTable) -> Result<FileData> {
    let mut parser = Parser { table, lines: table.content().collect(), next: 0, parsed: Parsed::default() };
    while parser.next < parser.lines.len() {
        parser.statement()?;
    }
    parser.parsed.into_data(&table.place)
}

/// Reads the statements of a file in turn.
struct Parser<'a> {
    table: &'a TextTable<'a>,
    /// The lines that are neither blank nor comments.
    lines: Vec<&'a Line<'a>>,
    /// The index of the first of those lines that has not been read.
    next: usize,
    parsed: Parsed,
}

/// What the statements so far have said.
#[derive(Default)]
struct Parsed {
    /// The value of `UNITS-FACTOR`.
    metres_per_unit: Option<f64>,
    /// The names of the open blocks, with the innermost last.
    open_blocks: Vec<String>,
    /// The channel's meridional curves, each with its name.
    curves: Vec<(String, Vec<WallPoint>)>,
    /// The names of the curves that make up the hub, in order.
    hub_curves: Vec<String>,
    /// The names of the curves that make up the shroud, in order.
    shroud_curves: Vec<String>,
    /// How many blade rows have begun.
    row_count: usize,
    /// The name of the latest blade row.
    row_name: Option<String>,
    /// The number of blades in the latest blade row.
    periodicity: Option<usize>,
    blades: Vec<Blade>,
}

/// A main blade or a splitter.
#[derive(Default)]
struct Blade {
    row_name: Option<String>,
    name: Option<String>,
    /// The number of such blades in the row.
    count: Option<usize>,
    suction: Vec<SideCurve>,
    pressure: Vec<SideCurve>,
}

/// One side of one section, from the leading edge.
struct SideCurve {
    /// The number of the line that introduces it.
    line: usize,
    points: Vec<Point>,
}

impl<'a> Parser<'a> {
    fn next_line(&mut self) -> Result<&'a Line<'a>> {
        self.next += 1;
        self.lines.get(self.next - 1).copied().ok_or_else(|| {
            let end = self.table.place.at_line(self.table.lines.len());
            end.error("the file ends in the middle of a curve", "Export it again; it was cut short.")
        })
    }

    /// Reads one statement, with any rows of numbers that belong to it.
    fn statement(&mut self) -> Result<()> {
        let line = self.next_line()?;
        let words: Vec<String> = line.words().collect();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let value = line.filled().find_map(|cell| cell.number);
        // A name keeps its letter case, so it is taken from the text and not from the words.
        let name =
            || line.text.get("NAME".len()..).map(|rest| rest.trim_matches([' ', '\t', ',', ';', '"']).to_owned());
        let parsed = &mut self.parsed;
        let block = parsed.open_blocks.last().cloned().unwrap_or_default();
        match (&words[..], block.as_str()) {
            (["ni_begin", block_name @ ..], _) => parsed.begin_block(block_name),
            (["ni_end", block_name, ..], _) => parsed.end_block(block_name),
            (["units-factor", ..], _) => {
                let factor = value.filter(|factor| *factor > 0.0);
                parsed.metres_per_unit = Some(factor.ok_or_else(|| self.table.bad_row(line, "a positive factor"))?);
            }
            (["name", ..], "basic_curve") => parsed.curves.push((words[1..].join(" "), Vec::new())),
            (["name", ..], "nirow") => parsed.row_name = name(),
            (["name", ..], "niblade") => parsed.current_blade().name = name(),
            (["periodicity", ..], "nirow" | "") => parsed.periodicity = value.and_then(as_count),
            (["number_of_blades", ..], _) => {
                // `PERIODICITY` is the count for the whole row, so this key only counts where the row states none.
                parsed.current_blade().count = parsed.periodicity.or(value.and_then(as_count))
            }
            // `VERTEX CURVE_P curve_1 0` names a curve of the wall, followed by 0 for its start or 1 for its end.
            (["vertex", "curve_p", curve @ .., _], "channel_curve hub") => parsed.hub_curves.push(curve.join(" ")),
            (["vertex", "curve_p", curve @ .., _], "channel_curve shroud") => {
                parsed.shroud_curves.push(curve.join(" "))
            }
            (["zr"], "zrcurve") => self.meridional_curve()?,
            (["suction"], _) => self.side(|blade| &mut blade.suction)?,
            (["pressure"], _) => self.side(|blade| &mut blade.pressure)?,
            _ => {}
        }
        Ok(())
    }

    /// Reads rows of z and r into the curve that was named last, unless that has its points already.
    fn meridional_curve(&mut self) -> Result<()> {
        let rows = self.counted_rows("z and r")?;
        if let Some((_, points)) = self.parsed.curves.last_mut().filter(|(_, points)| points.is_empty()) {
            *points = rows.into_iter().map(|[axial, radius]| WallPoint { axial, radius }).collect();
        }
        Ok(())
    }

    /// Reads all the sections of one side into the side that `side_of` picks from the current blade.
    fn side(&mut self, side_of: fn(&mut Blade) -> &mut Vec<SideCurve>) -> Result<()> {
        self.keyword("SECTIONAL")?;
        let mut curves = Vec::new();
        for _ in 0..self.count()? {
            let line = self.keyword("XYZ")?;
            let points = self.counted_rows("x, y and z")?.into_iter().map(Point::from).collect();
            curves.push(SideCurve { line, points });
        }
        // Old files have no blocks round their blades, so a side that comes a second time begins the next blade.
        if !side_of(self.parsed.current_blade()).is_empty() {
            self.parsed.begin_blade();
        }
        *side_of(self.parsed.current_blade()) = curves;
        Ok(())
    }

    /// Reads a count, and that many rows of `N` numbers. An error says that a row should hold `expected`.
    fn counted_rows<const N: usize>(&mut self, expected: &str) -> Result<Vec<[f64; N]>> {
        let mut rows = Vec::new();
        for _ in 0..self.count()? {
            let line = self.next_line()?;
            rows.push(line.numbers().try_into().map_err(|_| self.table.bad_row(line, expected))?);
        }
        match self.lines.get(self.next) {
            Some(line) if line.numbers().len() == N => {
                Err(self.table.error(line, "there are more rows than the count says", "Correct the count above them."))
            }
            _ => Ok(rows),
        }
    }

    /// Reads a line that holds a count, which may be 0.
    fn count(&mut self) -> Result<usize> {
        let line = self.next_line()?;
        let count = match line.numbers()[..] {
            [0.0] => Some(0),
            [count] => as_count(count),
            _ => None,
        };
        count.ok_or_else(|| self.unexpected(line, "a count"))
    }

    /// Reads a line that must begin with `keyword`, and returns the line's number.
    fn keyword(&mut self, keyword: &str) -> Result<usize> {
        let line = self.next_line()?;
        if line.words().next().is_some_and(|word| word.eq_ignore_ascii_case(keyword)) {
            Ok(line.number)
        } else {
            Err(self.unexpected(line, keyword))
        }
    }

    fn unexpected(&self, line: &Line, expected: &str) -> Error {
        let cause = format!("expected {expected}, found \"{}\"", excerpt(line.text));
        self.table.error(line, cause, "Check the count above it, or export the blade again as XYZ sections.")
    }
}

impl Parsed {
    /// Opens the block that the `words` after `NI_BEGIN` name.
    fn begin_block(&mut self, words: &[&str]) {
        match words.first() {
            Some(&"nirow") => {
                self.row_count += 1;
                self.row_name = None;
                self.periodicity = None;
            }
            Some(&"niblade") => self.begin_blade(),
            _ => {}
        }
        // A block is named by its first word. `channel_curve hub` and `channel_curve shroud` need their second too.
        let name_length = if words.first() == Some(&"channel_curve") { 2 } else { 1 };
        self.open_blocks.push(words[..name_length.min(words.len())].join(" "));
    }

    /// Closes the innermost block whose name starts with `name`, and the blocks inside it.
    ///
    /// Nothing happens if no such block is open. The file's last line, `NI_END GEOMTURBO`, has no `NI_BEGIN`.
    fn end_block(&mut self, name: &str) {
        if let Some(depth) = self.open_blocks.iter().rposition(|open| open.starts_with(name)) {
            self.open_blocks.truncate(depth);
        }
    }

    fn begin_blade(&mut self) {
        self.blades.push(Blade { row_name: self.row_name.clone(), count: self.periodicity, ..Blade::default() });
    }

    /// The latest blade. One is begun if there is none, since old files have no block round their blade.
    fn current_blade(&mut self) -> &mut Blade {
        if self.blades.is_empty() {
            self.begin_blade();
        }
        let last = self.blades.len() - 1;
        &mut self.blades[last]
    }

    /// Joins the named curves into the contour of a hub or a shroud, reversing those that run the other way.
    fn join_curves(&self, names: &[String], findings: &mut Vec<Finding>) -> Vec<WallPoint> {
        // The file names a curve once for each of its ends.
        let mut names = names.to_vec();
        names.dedup();
        let distance = |a: Option<&WallPoint>, b: Option<&WallPoint>| {
            a.zip(b).map_or(0.0, |(a, b)| (a.axial - b.axial).hypot(a.radius - b.radius))
        };
        let mut wall: Vec<WallPoint> = Vec::new();
        for name in names {
            let Some((_, curve)) = self.curves.iter().find(|(known, _)| *known == name) else {
                let text = format!("left out the channel curve \"{name}\": the file does not hold it");
                findings.push(Finding::repair(text));
                continue;
            };
            let is_reversed = distance(wall.last(), curve.last()) < distance(wall.last(), curve.first());
            if is_reversed { wall.extend(curve.iter().rev()) } else { wall.extend(curve) }
        }
        wall
    }

    fn into_data(self, place: &Place) -> Result<FileData> {
        let mut findings = Vec::new();
        let hub = self.join_curves(&self.hub_curves, &mut findings);
        let shroud = self.join_curves(&self.shroud_curves, &mut findings);
        let channel = RowData { axis: Some(Axis::Z), count: None, hub, shroud };
        let blades: Vec<BladeData> = self
            .blades
            .into_iter()
            .filter_map(|blade| blade.into_data(place, &channel, self.row_count > 1).transpose())
            .collect::<Result<_>>()?;
        if blades.is_empty() {
            let remedy = "Export it with the suction and pressure sides included.";
            return Err(place.error("the file holds no blade sections", remedy));
        }
        let factor = self.metres_per_unit.unwrap_or(1.0);
        let units = Units::ALL.into_iter().find(|units| (units.in_metres() / factor - 1.0).abs() < 1e-9);
        let mut data = FileData { units: units.or(Some(Units::Metre)), content: Content::Blades(blades), findings };
        if units.is_none() {
            data.scale(factor);
            data.findings.push(Finding::repair(format!("converted to m by the file's UNITS-FACTOR of {factor}")));
        }
        Ok(data)
    }
}

impl Blade {
    /// Pairs the two sides into sections. Returns `None` if there are none, and fails if the sides differ in number.
    fn into_data(self, place: &Place, channel: &RowData, has_several_rows: bool) -> Result<Option<BladeData>> {
        let Self { row_name, name, count, suction, pressure } = self;
        let Some(first_curve) = suction.first().or(pressure.first()) else { return Ok(None) };
        if suction.len() != pressure.len() {
            let cause = format!("the blade has {} suction and {} pressure sections", suction.len(), pressure.len());
            return Err(place.at_line(first_curve.line).error(cause, "Give both sides of every section."));
        }
        let section = |(suction, pressure): (SideCurve, SideCurve)| Section {
            place: place.at_line(suction.line),
            leading_edge: suction.points.first().copied(),
            curves: vec![suction.points, pressure.points],
            ..Section::default()
        };
        let name = match (row_name.filter(|_| has_several_rows), name) {
            (Some(row), Some(name)) => Some(format!("{row}, {name}")),
            (row, name) => name.or(row),
        };
        let sections = suction.into_iter().zip(pressure).map(section).collect();
        Ok(Some(BladeData { name, sections, row: RowData { count, ..channel.clone() }, matching: None }))
    }
}
