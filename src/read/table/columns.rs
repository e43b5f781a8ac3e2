//! What a table's header says: which column is what, and in which unit.

use super::cells::{Cell, Line, TextTable};
use crate::geometry::Point;
use crate::model::{Axis, Units};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Coordinate(Axis),
    Radius,
    Angle,
    /// Radius times angle.
    Arc,
    Section,
    /// Which surface of a layered body.
    Interface,
    /// Which of several blades.
    Blade,
    Side,
    /// Which side or boundary of a measured blade.
    Set,
    AlongChord,
    PressureHeight,
    SuctionHeight,
}

#[derive(Debug, Clone)]
struct Column {
    role: Option<Role>,
    unit: String,
    /// Its place among the header's cells, empty ones counted.
    position: usize,
}

#[derive(Debug, Clone)]
pub struct Header {
    /// The last line that belongs to it.
    pub line: usize,
    columns: Vec<Column>,
}

impl Header {
    /// The last line above the data that names two or more columns.
    pub fn find(sheet: &TextTable) -> Option<Self> {
        let above: Vec<&Line> = sheet.lines.iter().take_while(|line| !line.looks_like_data()).collect();
        let mut header = above.iter().rev().find_map(|line| Self::parse(line))?;
        if let Some(below) = above.get(header.line).filter(|line| line.filled().next().is_some()) {
            header.take_units_row(below);
        }
        Some(header)
    }

    /// A header of the given columns, for a table that has none.
    pub fn assumed(roles: &[Option<Role>]) -> Self {
        let columns = roles.iter().zip(0..).map(|(&role, position)| Column { role, unit: String::new(), position });
        Self { line: 0, columns: columns.collect() }
    }

    /// The same columns, for a table that has no header.
    pub fn lent(&self) -> Self {
        Self { line: 0, ..self.clone() }
    }

    pub fn parse(line: &Line) -> Option<Self> {
        let mut columns: Vec<Column> = Vec::new();
        for (position, cell) in line.cells.iter().enumerate().filter(|(_, cell)| !cell.text.is_empty()) {
            let text = cell.text.to_lowercase();
            match columns.last_mut() {
                // Spaces part `x [mm]` into two cells.
                Some(last) if text.starts_with(['[', '(']) => last.unit = bare_unit(&text),
                _ => {
                    let (role, unit) = parse_name(&text);
                    columns.push(Column { role, unit, position });
                }
            }
        }
        let named = columns.iter().filter(|column| column.role.is_some()).count();
        let has_numbers = line.filled().any(|cell| cell.number.is_some());
        // A remark such as "the x y z points of the blade" names columns too, among more other words.
        let is_prose = named * 2 < columns.len() && !line.text.contains([',', ';', '\t']) && line.is_comment;
        (named >= 2 && !has_numbers && !is_prose).then_some(Self { line: line.number, columns })
    }

    fn take_units_row(&mut self, line: &Line) {
        let units: Vec<String> = line.filled().map(|cell| bare_unit(&cell.text.to_lowercase())).collect();
        if !units.iter().any(|unit| unit.parse::<Units>().is_ok()) {
            return;
        }
        let is_measured = |column: &Column| {
            !matches!(column.role, None | Some(Role::Section | Role::Interface | Role::Blade | Role::Side | Role::Set))
        };
        let all = units.len() == self.columns.len();
        for (column, unit) in self.columns.iter_mut().filter(|column| all || is_measured(column)).zip(units) {
            column.unit = unit;
        }
        self.line = line.number;
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    pub fn has(&self, role: Role) -> bool {
        self.index(role).is_some()
    }

    fn index(&self, role: Role) -> Option<usize> {
        self.columns.iter().position(|column| column.role == Some(role))
    }

    /// The units of the first column that states any. Other columns are converted to them.
    pub fn units(&self) -> Option<Units> {
        self.columns.iter().filter(|column| column.role.is_some()).find_map(|column| column.unit.parse().ok())
    }

    pub fn has_mixed_units(&self) -> bool {
        let stated =
            self.columns.iter().filter(|column| column.role.is_some()).filter_map(|column| column.unit.parse().ok());
        stated.into_iter().any(|units| Some(units) != self.units())
    }

    pub fn states_angle_unit(&self) -> bool {
        self.index(Role::Angle).is_none_or(|index| !self.columns[index].unit.is_empty())
    }

    pub fn cell<'a>(&self, line: &Line<'a>, role: Role) -> Option<Cell<'a>> {
        let index = self.index(role)?;
        // A full row is read in order, so padding by extra separators does no harm.
        let cell = if line.filled().count() >= self.width() {
            line.filled().nth(index)
        } else {
            line.cells.get(self.columns[index].position)
        };
        cell.copied().filter(|cell| !cell.text.is_empty())
    }

    /// A length in the table's units, or an angle in radians.
    pub fn value(&self, line: &Line, role: Role) -> Option<f64> {
        let value = self.cell(line, role)?.number?;
        let unit = &self.columns[self.index(role)?].unit;
        Some(match (role, unit.parse::<Units>().ok(), self.units()) {
            (Role::Angle, ..) if unit.starts_with("rad") => value,
            (Role::Angle, ..) => value.to_radians(),
            (_, Some(own), Some(common)) if own != common => value * own.in_metres() / common.in_metres(),
            _ => value,
        })
    }

    /// The machine's axis, if the columns are cylindrical.
    pub fn cylinder_axis(&self) -> Option<Axis> {
        let axes: Vec<Axis> = Axis::ALL.into_iter().filter(|&axis| self.has(Role::Coordinate(axis))).collect();
        let is_polar = self.has(Role::Radius) && (self.has(Role::Angle) || self.has(Role::Arc));
        (is_polar && axes.len() == 1).then(|| axes[0])
    }

    pub fn names_a_point(&self) -> bool {
        self.is_cartesian() || self.cylinder_axis().is_some()
    }

    pub fn is_cartesian(&self) -> bool {
        Axis::ALL.iter().all(|&axis| self.has(Role::Coordinate(axis)))
    }

    /// Which of a full row's cells are x, y and z, if they need no converting.
    pub fn plain_columns(&self) -> Option<[usize; 3]> {
        let [x, y, z] = Axis::ALL.map(|axis| self.index(Role::Coordinate(axis)));
        Some([x?, y?, z?]).filter(|_| !self.has_mixed_units())
    }

    pub fn point(&self, line: &Line) -> Option<Point> {
        let along = |axis| self.value(line, Role::Coordinate(axis));
        let Some(axis) = self.cylinder_axis() else {
            return Some(Point::new(along(Axis::X)?, along(Axis::Y)?, along(Axis::Z)?));
        };
        let radius = self.value(line, Role::Radius)?;
        let angle_rad =
            self.value(line, Role::Angle).or_else(|| Some(self.value(line, Role::Arc)? / radius.max(1e-300)))?;
        angle_rad.is_finite().then_some(axis.cylindrical(along(axis)?, radius, angle_rad))
    }
}

fn bare_unit(text: &str) -> String {
    text.trim_matches(|c: char| c.is_whitespace() || "[]()_/,".contains(c)).to_owned()
}

/// Reads names such as `x`, `X [mm]`, `x_mm`, `x coordinate` and `R*THETA`.
fn parse_name(text: &str) -> (Option<Role>, String) {
    if let Some(role) = role_of(text) {
        return (Some(role), String::new());
    }
    let is_unit =
        |unit: &str| unit.parse::<Units>().is_ok() || unit.starts_with("rad") || unit.starts_with("deg") || unit == "°";
    let mut splits = text.match_indices(['[', '(', '_', '/', ',', ' ']).map(|(at, _)| text.split_at(at));
    let found = splits.find_map(|(name, rest)| {
        let unit = bare_unit(rest);
        let is_suffix = is_unit(&unit) || rest.starts_with(['[', '(']) || unit == "c";
        role_of(name).filter(|_| is_suffix).map(|role| (Some(role), unit))
    });
    found.unwrap_or_default()
}

fn role_of(name: &str) -> Option<Role> {
    let mut letters: String = name.chars().filter(|c| c.is_alphanumeric()).collect();
    for filler in
        ["coordinate", "coord", "position", "points", "point", "pos", "number", "initial", "measured", "actual"]
    {
        letters = letters.replace(filler, "");
    }
    Some(match letters.as_str() {
        "x" | "х" => Role::Coordinate(Axis::X),
        "y" | "у" => Role::Coordinate(Axis::Y),
        "z" => Role::Coordinate(Axis::Z),
        "r" | "radius" => Role::Radius,
        "theta" | "θ" | "phi" | "φ" => Role::Angle,
        "rtheta" | "rθ" | "rth" => Role::Arc,
        "section" | "sectionid" | "sectionno" | "sec" | "profile" | "station" | "сечение" => Role::Section,
        "interface" | "interfaceid" | "interfaceno" | "граница" => Role::Interface,
        "blade" => Role::Blade,
        "side" | "surface" | "сторона" => Role::Side,
        "set" | "набор" => Role::Set,
        "l" => Role::AlongChord,
        "hp" => Role::PressureHeight,
        "hs" => Role::SuctionHeight,
        _ => return None,
    })
}
