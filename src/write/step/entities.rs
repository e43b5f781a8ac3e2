//! The numbered lines of a STEP file, and the spelling of their values.

use std::collections::HashMap;
use std::fmt::{self, Write};

use crate::geometry::Point;

#[derive(Debug, Clone, Copy)]
pub struct Id(pub usize);

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

#[derive(Default)]
pub struct Entities {
    text: String,
    count: usize,
    /// Neighbouring layers have most of their control points in common.
    points: HashMap<[u64; 3], Id>,
}

impl Entities {
    pub fn add(&mut self, entity: impl fmt::Display) -> Id {
        self.count += 1;
        let _ = writeln!(self.text, "#{}={entity};", self.count);
        Id(self.count)
    }

    pub fn point(&mut self, point: Point) -> Id {
        let key = [point.x, point.y, point.z].map(f64::to_bits);
        if let Some(known) = self.points.get(&key) {
            return *known;
        }
        let id = self.add(format!("CARTESIAN_POINT('',({},{},{}))", real(point.x), real(point.y), real(point.z)));
        self.points.insert(key, id);
        id
    }

    pub fn into_text(self) -> String {
        self.text
    }
}

/// Broken into lines, since some readers take no long ones.
pub fn list(items: &[impl fmt::Display]) -> String {
    let lines: Vec<String> =
        items.chunks(10).map(|line| line.iter().map(ToString::to_string).collect::<Vec<_>>().join(",")).collect();
    format!("({})", lines.join(",\n"))
}

/// To 14 digits, and always with a point.
pub fn real(value: f64) -> String {
    let written = format!("{:.13E}", value + 0.0);
    let (digits, exponent) = written.split_once('E').unwrap_or((&written, "0"));
    format!("{}E{exponent}", digits.trim_end_matches('0'))
}

/// In quotes, as printable ASCII.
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
