//! The numbered lines of a STEP file, and how numbers, lists and strings are written in them.

use std::collections::HashMap;
use std::fmt::{self, Write};

use crate::geometry::Point;

/// The number of an entity, which prints as a reference to it: `#12`.
#[derive(Debug, Clone, Copy)]
pub struct Id(pub usize);

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// The DATA section of a file, as it grows.
#[derive(Default)]
pub struct Entities {
    text: String,
    count: usize,
    /// The points written so far, by the bits of their coordinates. Neighbouring layers share most of their control
    /// points, so this keeps files small.
    points: HashMap<[u64; 3], Id>,
}

impl Entities {
    /// Appends an entity, and returns its number.
    pub fn add(&mut self, entity: impl fmt::Display) -> Id {
        self.count += 1;
        let _ = writeln!(self.text, "#{}={entity};", self.count);
        Id(self.count)
    }

    /// A CARTESIAN_POINT, which is written only if it is new.
    pub fn point(&mut self, point: Point) -> Id {
        let key = [point.x, point.y, point.z].map(f64::to_bits);
        if let Some(known) = self.points.get(&key) {
            return *known;
        }
        let id = self.add(format!("CARTESIAN_POINT('',({},{},{}))", real(point.x), real(point.y), real(point.z)));
        self.points.insert(key, id);
        id
    }

    /// All the lines.
    pub fn into_text(self) -> String {
        self.text
    }
}

/// A list in parentheses. It is broken into lines, since some readers cannot take long ones.
pub fn list(items: &[impl fmt::Display]) -> String {
    let lines: Vec<String> =
        items.chunks(10).map(|line| line.iter().map(ToString::to_string).collect::<Vec<_>>().join(",")).collect();
    format!("({})", lines.join(",\n"))
}

/// A real number to 14 digits. STEP requires the decimal point even in a whole number.
pub fn real(value: f64) -> String {
    let written = format!("{:.13E}", value + 0.0);
    let (digits, exponent) = written.split_once('E').unwrap_or((&written, "0"));
    format!("{}E{exponent}", digits.trim_end_matches('0'))
}

/// A string in quotes, in printable ASCII with STEP's escapes, and cut to 200 characters.
pub fn text(text: &str) -> String {
    let written = |letter: char| match letter {
        '\'' => "''".into(),
        '\\' => "\\\\".into(),
        _ if letter.is_control() => " ".into(),
        _ if letter.is_ascii() => letter.to_string(),
        '\0'..='\u{ffff}' => format!("\\X2\\{:04X}\\X0\\", u32::from(letter)),
        _ => format!("\\X4\\{:08X}\\X0\\", u32::from(letter)),
    };
    format!("'{}'", text.chars().take(200).map(written).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_written_as_the_standard_spells_them() {
        assert_eq!([real(20.0), real(-0.0), real(-0.125)], ["2.E1", "0.E0", "-1.25E-1"]);
        assert_eq!(text("it's \\ Ж"), r"'it''s \\ \X2\0416\X0\'");
    }
}
