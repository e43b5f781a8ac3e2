//! A table's header: which column holds what, and in which unit.

use super::cells::{Cell, Line, TextTable};
use crate::geometry::Point;
use crate::model::{Axis, Units};

/// What a column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A Cartesian coordinate.
    Coordinate(Axis),
    /// The radius r of cylindrical coordinates.
    Radius,
    /// The angle theta of cylindrical coordinates.
    Angle,
    /// The product of r and theta, which turbomachinery tables give in place of the angle.
    Arc,
    /// The label of the section that the point lies on.
    Section,
    /// The label of the surface of a layered body that the point lies on.
    Interface,
    /// The label of the blade, in a table of several.
    Blade,
    /// The label of the side of a section, such as "suction".
    Side,
    /// The name of the side or boundary of a measured blade.
    Set,
    /// The distance along the chord, L.
    AlongChord,
    /// The height of the pressure side above the chord, HP.
    PressureHeight,
    /// The height of the suction side above the chord, HS.
    SuctionHeight,
}

impl Role {
    /// Whether the column labels groups of rows, and so has no unit.
    fn is_label(self) -> bool {
        matches!(self, Self::Section | Self::Interface | Self::Blade | Self::Side | Self::Set)
    }
}

#[derive(Debug, Clone)]
struct Column {
    /// What the column holds, or `None` if its name is not known.
    role: Option<Role>,
    /// The unit as it is written, in lower case. It is empty if there is none.
    unit: String,
    /// The column's index among the header's cells, counting the empty ones.
    position: usize,
}

/// The columns of a table, by which its rows are read.
#[derive(Debug, Clone)]
pub struct Header {
    /// The number of the header's last line, below which the data begin. It is 0 if the header is not in the file.
    pub line: usize,
    columns: Vec<Column>,
}

impl Header {
    /// Finds the last line above the data that names two or more known columns, with any row of units under it.
    pub fn find(table: &TextTable) -> Option<Self> {
        let above_data: Vec<&Line> = table.lines.iter().take_while(|line| !line.looks_like_data()).collect();
        let mut header = above_data.iter().rev().find_map(|line| Self::parse(line))?;
        if let Some(next_line) = above_data.get(header.line) {
            header.add_row_of_units(next_line);
        }
        Some(header)
    }

    /// A header with these columns, for a table that has none.
    pub fn assumed(roles: &[Option<Role>]) -> Self {
        let columns = roles.iter().zip(0..).map(|(&role, position)| Column { role, unit: String::new(), position });
        Self { line: 0, columns: columns.collect() }
    }

    /// A copy of this header for another table, which has none.
    pub fn for_another_table(&self) -> Self {
        Self { line: 0, ..self.clone() }
    }

    /// Reads `line` as a header. Returns `None` if it holds a number, or names fewer than two known columns.
    fn parse(line: &Line) -> Option<Self> {
        let mut columns: Vec<Column> = Vec::new();
        for (position, cell) in line.cells.iter().enumerate().filter(|(_, cell)| !cell.text.is_empty()) {
            let text = cell.text.to_lowercase();
            match columns.last_mut() {
                // Where spaces are the separator, `x [mm]` is two cells.
                Some(last) if text.starts_with(['[', '(']) => last.unit = bare_unit(&text),
                _ => {
                    let (role, unit) = parse_column_name(&text);
                    columns.push(Column { role, unit, position });
                }
            }
        }
        let known = columns.iter().filter(|column| column.role.is_some()).count();
        // A comment such as "the x y z points of the blade" names columns too, but most of its words are others.
        let is_prose = 2 * known < columns.len() && !line.text.contains([',', ';', '\t']) && line.is_comment;
        (known >= 2 && line.count_numbers() == 0 && !is_prose).then_some(Self { line: line.number, columns })
    }

    /// Makes `line` part of the header if it lists units, either for every column or for the measured ones alone.
    fn add_row_of_units(&mut self, line: &Line) {
        let units: Vec<String> = line.filled().map(|cell| bare_unit(&cell.text.to_lowercase())).collect();
        if !units.iter().any(|unit| unit.parse::<Units>().is_ok()) {
            return;
        }
        let covers_every_column = units.len() == self.columns.len();
        let has_unit = |column: &Column| covers_every_column || column.role.is_some_and(|role| !role.is_label());
        for (column, unit) in self.columns.iter_mut().filter(|column| has_unit(column)).zip(units) {
            column.unit = unit;
        }
        self.line = line.number;
    }

    /// Whether the header is written in the table's file, and not assumed or taken from another file.
    pub fn is_in_file(&self) -> bool {
        self.line > 0
    }

    /// Whether the header is a comment in `table`. It may then be a mere remark that happens to name columns.
    pub fn is_comment(&self, table: &TextTable) -> bool {
        self.is_in_file() && table.lines[self.line - 1].is_comment
    }

    /// The number of columns, known or not.
    pub fn width(&self) -> usize {
        self.columns.len()
    }

    /// Whether some column has this role.
    pub fn has(&self, role: Role) -> bool {
        self.index(role).is_some()
    }

    fn index(&self, role: Role) -> Option<usize> {
        self.columns.iter().position(|column| column.role == Some(role))
    }

    /// The units of length that the known columns state, from left to right.
    fn stated_units(&self) -> impl Iterator<Item = Units> {
        self.columns.iter().filter(|column| column.role.is_some()).filter_map(|column| column.unit.parse().ok())
    }

    /// The table's units, which are those of the first column that states any. Other columns are converted to them.
    pub fn units(&self) -> Option<Units> {
        self.stated_units().next()
    }

    /// Whether two columns state different units of length.
    pub fn has_mixed_units(&self) -> bool {
        self.stated_units().any(|units| Some(units) != self.units())
    }

    /// Whether there is a column of angles that states no unit.
    pub fn lacks_angle_unit(&self) -> bool {
        self.index(Role::Angle).is_some_and(|index| self.columns[index].unit.is_empty())
    }

    /// The cell of `line` in the column with this role, unless it is empty.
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

    /// The number of `line` in the column with this role: a length in the table's units, or an angle in radians.
    pub fn value(&self, line: &Line, role: Role) -> Option<f64> {
        let value = self.cell(line, role)?.number?;
        let unit = &self.columns[self.index(role)?].unit;
        if role == Role::Angle {
            return Some(if unit.starts_with("rad") { value } else { value.to_radians() });
        }
        if unit.is_empty() {
            return Some(value);
        }
        Some(match (unit.parse::<Units>(), self.units()) {
            (Ok(of_column), Some(of_table)) if of_column != of_table => {
                value * of_column.in_metres() / of_table.in_metres()
            }
            _ => value,
        })
    }

    /// The axis of the coordinates, if they are cylindrical.
    pub fn cylinder_axis(&self) -> Option<Axis> {
        let is_polar = self.has(Role::Radius) && (self.has(Role::Angle) || self.has(Role::Arc));
        let mut axes = Axis::ALL.into_iter().filter(|&axis| self.has(Role::Coordinate(axis)));
        if is_polar && let (Some(axis), None) = (axes.next(), axes.next()) { Some(axis) } else { None }
    }

    /// Whether the columns fix a point in space, in Cartesian or cylindrical coordinates.
    pub fn names_a_point(&self) -> bool {
        Axis::ALL.iter().all(|&axis| self.has(Role::Coordinate(axis))) || self.cylinder_axis().is_some()
    }

    /// The indices of x, y and z among the cells of a full row, if there are such columns and they need no converting.
    pub fn cartesian_columns(&self) -> Option<[usize; 3]> {
        let [x, y, z] = Axis::ALL.map(|axis| self.index(Role::Coordinate(axis)));
        Some([x?, y?, z?]).filter(|_| !self.has_mixed_units())
    }

    /// The point that `line` holds, in Cartesian coordinates. Returns `None` if a coordinate is missing.
    pub fn point(&self, line: &Line) -> Option<Point> {
        let coordinate = |axis| self.value(line, Role::Coordinate(axis));
        let Some(axis) = self.cylinder_axis() else {
            return Some(Point::new(coordinate(Axis::X)?, coordinate(Axis::Y)?, coordinate(Axis::Z)?));
        };
        let radius = self.value(line, Role::Radius)?;
        // The floor on the radius gives a point on the axis the angle 0, and not 0 / 0.
        let angle_from_arc = || Some(self.value(line, Role::Arc)? / radius.max(1e-300));
        let angle_rad = self.value(line, Role::Angle).or_else(angle_from_arc)?;
        angle_rad.is_finite().then_some(axis.cylindrical(coordinate(axis)?, radius, angle_rad))
    }
}

/// The unit without the brackets or other marks that set it apart from a column's name.
fn bare_unit(text: &str) -> String {
    text.trim_matches(|c: char| c.is_whitespace() || "[]()_/,".contains(c)).to_owned()
}

/// The role and the unit in a lower-case name such as `x`, `x [mm]`, `x_mm`, `x coordinate` or `r*theta`.
fn parse_column_name(text: &str) -> (Option<Role>, String) {
    if let Some(role) = role_named(text) {
        return (Some(role), String::new());
    }
    // The "c" is that of an airfoil's `x/c`: a fraction of the chord.
    let is_unit = |unit: &str| {
        unit.parse::<Units>().is_ok()
            || unit.starts_with("rad")
            || unit.starts_with("deg")
            || ["°", "c"].contains(&unit)
    };
    let mut splits = text.match_indices(['[', '(', '_', '/', ',', ' ']).map(|(at, _)| text.split_at(at));
    let found = splits.find_map(|(name, suffix)| {
        let unit = bare_unit(suffix);
        let suffix_is_unit = is_unit(&unit) || suffix.starts_with(['[', '(']);
        role_named(name).filter(|_| suffix_is_unit).map(|role| (Some(role), unit))
    });
    found.unwrap_or_default()
}

/// The role that a lower-case name in English or Russian stands for. Punctuation and filler words do not count.
fn role_named(name: &str) -> Option<Role> {
    const FILLERS: [&str; 10] =
        ["coordinate", "coord", "position", "points", "point", "pos", "number", "initial", "measured", "actual"];
    let mut letters: String = name.chars().filter(|c| c.is_alphanumeric()).collect();
    for filler in FILLERS {
        letters = letters.replace(filler, "");
    }
    Some(match letters.as_str() {
        // The second of each pair is the Cyrillic letter that looks the same.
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

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    #[test]
    fn cartesian_and_cylindrical_columns_in_any_units_give_the_same_point() {
        let arc = 20.0 * std::f64::consts::FRAC_PI_2;
        for text in [
            "x,y,z\n0,20,5".to_owned(),
            "Z [mm] X [mm] Y [cm]\n5 0 2".to_owned(),
            "section;x;y;z\n;mm;m;mm\n1;0;0.02;5".to_owned(),
            "z,r,theta\n5,20,90".to_owned(),
            format!("Z,R*THETA,R\n5,{arc},20"),
        ] {
            let table = TextTable::new(Path::new("table"), &text);
            let header = Header::find(&table).unwrap();
            let point = header.point(&table.lines[header.line]).unwrap();
            assert!((point - Point::new(0.0, 20.0, 5.0)).norm() < 1e-12, "{text}: {point}");
        }
    }
}
