//! NUMECA's .geomTurbo: rows of blades given by two sides, in a channel about z.

use crate::error::{Error, Result};
use crate::geometry::Point;
use crate::model::{Axis, Finding, Units};
use crate::read::data::{BladeData, Content, FileData, RowData, Section, WallPoint};
use crate::read::table::{Line, TextTable, as_count};
use crate::text::excerpt;

pub fn matches(sheet: &TextTable) -> bool {
    let words = |line: &Line| if line.numbers().is_empty() { line.words().take(2).collect() } else { Vec::new() };
    sheet.content().map(words).any(|words: Vec<String>| words == ["geometry", "turbo"] || words == ["sectional"])
}

pub fn read(sheet: &TextTable) -> Result<FileData> {
    let mut parser = Parser { sheet, lines: sheet.content().collect(), next: 0, found: Found::default() };
    while parser.next < parser.lines.len() {
        parser.statement()?;
    }
    parser.found.into_data(sheet)
}

#[derive(Default)]
struct Found {
    metres_per_unit: Option<f64>,
    /// The names of the open blocks, innermost last.
    blocks: Vec<String>,
    curves: Vec<(String, Vec<WallPoint>)>,
    /// The names of the curves that make up the hub, and the shroud.
    chains: [Vec<String>; 2],
    row_name: Option<String>,
    rows: usize,
    periodicity: Option<usize>,
    blades: Vec<Blade>,
}

#[derive(Default)]
struct Blade {
    row_name: Option<String>,
    name: Option<String>,
    count: Option<usize>,
    sides: [Vec<(usize, Vec<Point>)>; 2],
}

struct Parser<'a> {
    sheet: &'a TextTable<'a>,
    lines: Vec<&'a Line<'a>>,
    next: usize,
    found: Found,
}

impl<'a> Parser<'a> {
    fn take(&mut self) -> Result<&'a Line<'a>> {
        self.next += 1;
        self.lines.get(self.next - 1).copied().ok_or_else(|| {
            self.sheet
                .place
                .at_line(self.sheet.lines.len())
                .error("the file ends in the middle of a curve", "Export it again; it was cut short.")
        })
    }

    fn statement(&mut self) -> Result<()> {
        let line = self.take()?;
        let words: Vec<String> = line.words().collect();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let value = line.filled().find_map(|cell| cell.number);
        let name = || line.text.get(4..).map(|rest| rest.trim_matches([' ', '\t', ',', ';', '"']).to_owned());
        let found = &mut self.found;
        let block = found.blocks.last().cloned().unwrap_or_default();
        match (&words[..], block.as_str()) {
            (["ni_begin", opened @ ..], _) => found.open(opened),
            (["ni_end", closed, ..], _) => {
                let opener = found.blocks.iter().rposition(|open| open.starts_with(closed));
                found.blocks.truncate(opener.unwrap_or(found.blocks.len()));
            }
            (["units-factor", ..], _) => {
                found.metres_per_unit = Some(
                    value
                        .filter(|factor| *factor > 0.0)
                        .ok_or_else(|| self.sheet.bad_row(line, "a positive factor"))?,
                );
            }
            (["name", ..], "basic_curve") => found.curves.push((words[1..].join(" "), Vec::new())),
            (["name", ..], "nirow") => found.row_name = name(),
            (["name", ..], "niblade") => found.blade().name = name(),
            (["periodicity", ..], "nirow" | "") => found.periodicity = value.and_then(as_count),
            (["number_of_blades", ..], _) => found.blade().count = found.periodicity.or(value.and_then(as_count)),
            (["vertex", "curve_p", curve @ .., _], "channel_curve hub") => found.chains[0].push(curve.join(" ")),
            (["vertex", "curve_p", curve @ .., _], "channel_curve shroud") => found.chains[1].push(curve.join(" ")),
            (["zr"], "zrcurve") => {
                let contour = self
                    .counted_rows("z and r")?
                    .into_iter()
                    .map(|[axial, radius]| WallPoint { axial, radius })
                    .collect();
                if let Some((_, points)) = self.found.curves.last_mut().filter(|(_, points)| points.is_empty()) {
                    *points = contour;
                }
            }
            (["suction"], _) => self.side(0)?,
            (["pressure"], _) => self.side(1)?,
            _ => {}
        }
        Ok(())
    }

    fn count(&mut self) -> Result<usize> {
        let line = self.take()?;
        match line.numbers()[..] {
            [0.0] => Some(0),
            [count] => as_count(count),
            _ => None,
        }
        .ok_or_else(|| self.unexpected(line, "a count"))
    }

    fn unexpected(&self, line: &Line, expected: &str) -> Error {
        let cause = format!("expected {expected}, found \"{}\"", excerpt(line.text));
        self.sheet.error(line, cause, "Check the count above it, or export the blade again as XYZ sections.")
    }

    fn keyword(&mut self, keyword: &str) -> Result<usize> {
        let line = self.take()?;
        if line.words().next().is_some_and(|word| word.eq_ignore_ascii_case(keyword)) {
            Ok(line.number)
        } else {
            Err(self.unexpected(line, keyword))
        }
    }

    fn counted_rows<const N: usize>(&mut self, what: &str) -> Result<Vec<[f64; N]>> {
        let mut rows = Vec::new();
        for _ in 0..self.count()? {
            let line = self.take()?;
            rows.push(line.numbers().try_into().map_err(|_| self.sheet.bad_row(line, what))?);
        }
        match self.lines.get(self.next) {
            Some(line) if line.numbers().len() == N => {
                Err(self.sheet.error(line, "there are more rows than the count says", "Correct the count above them."))
            }
            _ => Ok(rows),
        }
    }

    fn side(&mut self, side: usize) -> Result<()> {
        self.keyword("SECTIONAL")?;
        let mut curves = Vec::new();
        for _ in 0..self.count()? {
            let line = self.keyword("XYZ")?;
            curves.push((line, self.counted_rows("x, y and z")?.into_iter().map(Point::from).collect()));
        }
        if !self.found.blade().sides[side].is_empty() {
            self.found.open_blade();
        }
        self.found.blade().sides[side] = curves;
        Ok(())
    }
}

impl Found {
    fn open(&mut self, block: &[&str]) {
        match block.first() {
            Some(&"nirow") => (self.rows, self.row_name, self.periodicity) = (self.rows + 1, None, None),
            Some(&"niblade") => self.open_blade(),
            _ => {}
        }
        let words = if block.first() == Some(&"channel_curve") { 2 } else { 1 };
        self.blocks.push(block[..words.min(block.len())].join(" "));
    }

    fn open_blade(&mut self) {
        self.blades.push(Blade { row_name: self.row_name.clone(), count: self.periodicity, ..Blade::default() });
    }

    /// Old files give the sides with no block round them.
    fn blade(&mut self) -> &mut Blade {
        if self.blades.is_empty() {
            self.open_blade();
        }
        let last = self.blades.len() - 1;
        &mut self.blades[last]
    }

    fn wall(&self, which: usize, findings: &mut Vec<Finding>) -> Vec<WallPoint> {
        let mut names = self.chains[which].clone();
        names.dedup();
        let gap = |a: Option<&WallPoint>, b: Option<&WallPoint>| {
            a.zip(b).map_or(0.0, |(a, b)| (a.axial - b.axial).hypot(a.radius - b.radius))
        };
        let mut wall: Vec<WallPoint> = Vec::new();
        for name in names {
            let Some((_, curve)) = self.curves.iter().find(|(known, _)| *known == name) else {
                findings
                    .push(Finding::repair(format!("left out the channel curve \"{name}\": the file does not hold it")));
                continue;
            };
            let is_reversed = gap(wall.last(), curve.last()) < gap(wall.last(), curve.first());
            if is_reversed { wall.extend(curve.iter().rev()) } else { wall.extend(curve) }
        }
        wall
    }

    fn into_data(self, sheet: &TextTable) -> Result<FileData> {
        let mut findings = Vec::new();
        let machine = RowData {
            axis: Some(Axis::Z),
            count: None,
            hub: self.wall(0, &mut findings),
            shroud: self.wall(1, &mut findings),
        };
        let mut blades = Vec::new();
        for Blade { row_name, name, count, sides: [suction, pressure] } in self.blades {
            let Some(&(line, _)) = suction.first().or(pressure.first()) else { continue };
            if suction.len() != pressure.len() {
                let cause = format!("the blade has {} suction and {} pressure sections", suction.len(), pressure.len());
                return Err(sheet.place.at_line(line).error(cause, "Give both sides of every section."));
            }
            let section = |((line, suction), (_, pressure)): ((usize, Vec<Point>), (usize, Vec<Point>))| Section {
                place: sheet.place.at_line(line),
                leading: suction.first().copied(),
                curves: vec![suction, pressure],
                ..Section::default()
            };
            let name = match (row_name.filter(|_| self.rows > 1), name) {
                (Some(row), Some(name)) => Some(format!("{row}, {name}")),
                (row, name) => name.or(row),
            };
            blades.push(BladeData {
                matching: None,
                name,
                sections: suction.into_iter().zip(pressure).map(section).collect(),
                machine: RowData { count, ..machine.clone() },
            });
        }
        if blades.is_empty() {
            return Err(sheet
                .place
                .error("the file holds no blade sections", "Export it with the suction and pressure sides included."));
        }
        let factor = self.metres_per_unit.unwrap_or(1.0);
        let known = Units::ALL.into_iter().find(|units| (units.in_metres() / factor - 1.0).abs() < 1e-9);
        if known.is_none() {
            findings.push(Finding::repair(format!("converted to m by the file's UNITS-FACTOR of {factor}")));
        }
        let mut data = FileData { units: known.or(Some(Units::Metre)), content: Content::Blades(blades), findings };
        data.scale(if known.is_some() { 1.0 } else { factor });
        Ok(data)
    }
}
