//! Section curves as tables that read back as the blades or the layered body that they come from.

use std::fmt::Write;

use crate::geometry::Point;
use crate::model::Units;
use crate::text::{one_line, significant};

/// The sections of a part, or of one of its interfaces. A closed curve repeats its first point.
#[derive(Debug, Clone, PartialEq)]
pub struct SectionSet {
    pub name: String,
    pub interface: Option<usize>,
    pub curves: Vec<Vec<Point>>,
}

fn cells(point: &Point) -> [String; 3] {
    [point.x, point.y, point.z].map(|value| significant(value, 10))
}

/// Each curve gets its own number, from 1. A further column tells interfaces apart, or else several blades.
pub fn csv(stacks: &[SectionSet]) -> String {
    let has_interfaces = stacks.iter().any(|stack| stack.interface.is_some());
    let column = if has_interfaces { Some("interface") } else { (stacks.len() > 1).then_some("blade") };
    let mut text = format!("section,x,y,z{}\n", column.map(|name| format!(",{name}")).unwrap_or_default());
    let curves = stacks.iter().zip(1..).flat_map(|(stack, blade)| {
        let group = if has_interfaces { stack.interface } else { Some(blade) };
        let last =
            column.map(|_| format!(",{}", group.map(|own| own.to_string()).unwrap_or_default())).unwrap_or_default();
        stack.curves.iter().map(move |curve| (curve, last.clone()))
    });
    for ((curve, last), number) in curves.zip(1..) {
        curve.iter().for_each(|point| _ = writeln!(text, "{number},{}{last}", cells(point).join(",")));
    }
    text
}

/// TurboGrid's profile file. It has no place for units, so the heading of each section names them.
pub fn turbogrid(stacks: &[SectionSet], units: Units) -> String {
    let mut text = String::new();
    for stack in stacks {
        let interface = stack.interface.map(|own| format!(", interface {own}")).unwrap_or_default();
        let _ = writeln!(text, "## {}{interface}", one_line(&stack.name));
        for (curve, number) in stack.curves.iter().zip(1..) {
            let _ = writeln!(text, "# Profile {number}, units: {units}");
            curve.iter().for_each(|point| _ = writeln!(text, "{}", cells(point).join(" ")));
        }
    }
    text
}
