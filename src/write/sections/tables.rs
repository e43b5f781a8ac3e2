//! Section curves as tables of points, which Loftwind reads back as the blades or the layered body that they came from.
//!
//! A closed curve repeats its first point.

use super::trace::SectionSet;
use crate::geometry::Point;
use crate::model::Units;
use crate::text::{one_line, significant};

fn coordinates(point: &Point, separator: &str) -> String {
    [point.x, point.y, point.z].map(|value| significant(value, 10)).join(separator)
}

/// A CSV table in which each curve has its own number, from 1.
///
/// A last column numbers the interfaces if there are any, or else the blades if there are several.
pub fn csv(sets: &[SectionSet]) -> String {
    let has_interfaces = sets.iter().any(|set| set.interface.is_some());
    let last_title = if has_interfaces {
        ",interface"
    } else if sets.len() > 1 {
        ",blade"
    } else {
        ""
    };
    let mut text = format!("section,x,y,z{last_title}\n");
    let mut number = 0;
    for (set, blade) in sets.iter().zip(1..) {
        let group = if has_interfaces { set.interface } else { Some(blade) };
        let group = group.map(|group| group.to_string()).unwrap_or_default();
        let last_cell = if last_title.is_empty() { String::new() } else { format!(",{group}") };
        for trace in &set.traces {
            number += 1;
            text.extend(trace.points.iter().map(|point| format!("{number},{}{last_cell}\n", coordinates(point, ","))));
        }
    }
    text
}

/// TurboGrid's profile file. The format has no place for units, so the comment that heads each section names them.
pub fn turbogrid(sets: &[SectionSet], units: Units) -> String {
    let mut text = String::new();
    for set in sets {
        let interface = set.interface.map(|number| format!(", interface {number}")).unwrap_or_default();
        text += &format!("## {}{interface}\n", one_line(&set.part.name));
        for (trace, number) in set.traces.iter().zip(1..) {
            text += &format!("# Profile {number}, units: {units}\n");
            text.extend(trace.points.iter().map(|point| coordinates(point, " ") + "\n"));
        }
    }
    text
}
