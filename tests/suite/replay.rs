//! A simulated winding machine. From the G-code's text and the surface alone, it works out where the tape lies down.

use std::collections::HashMap;

use loftwind::geometry::{Point, Vector};
use loftwind::model::Tape;

/// One move of a program.
#[derive(Debug, Clone, Copy)]
pub struct Line {
    /// Where the move ends: the carriage, the eye's distance from the axis, the mandrel's angle and the eye's angle.
    pub to: [f64; 4],
    /// The duration, which is 0 for a rapid move.
    pub minutes: f64,
    pub layer: usize,
    pub is_transition: bool,
}

impl Line {
    /// Where the eye is on the way from the line before, as the part sees it.
    pub fn eye(&self, before: &Self, fraction: f64) -> Point {
        let [along, radius, angle, _] = std::array::from_fn(|k| before.to[k] + (self.to[k] - before.to[k]) * fraction);
        Point::new(radius * angle.to_radians().cos(), radius * angle.to_radians().sin(), along)
    }
}

/// Parses the moves of a program.
///
/// `letters` name the axes in the order of [`Line::to`], with `-` for one that the machine lacks.
pub fn read(program: &str, letters: &str) -> Vec<Line> {
    let mut at = Line { to: [0.0; 4], minutes: 0.0, layer: 0, is_transition: false };
    let mut shifts = [0.0; 4];
    let mut is_inverse_time = false;
    let mut lines = Vec::new();
    for line in program.lines() {
        assert!(line.is_ascii() && line.len() < 80, "{line}");
        if line.starts_with(['(', ';']) {
            let number = || line.split([' ', ')']).find_map(|word| word.parse::<f64>().ok()).unwrap();
            if line.contains("Set the eye") {
                at.to[1] = number();
            } else if line.to_lowercase().contains("layer ") && !line.contains("program for") {
                (at.layer, at.is_transition) = (number() as usize, line.contains("Join"));
            }
            continue;
        }
        let words: HashMap<char, f64> =
            line.split(' ').map(|word| (word.chars().next().unwrap(), word[1..].parse().unwrap())).collect();
        assert!(words.keys().all(|letter| "GMF".contains(*letter) || letters.contains(*letter)), "{line}");
        let stated = letters.chars().enumerate().filter_map(|(k, letter)| Some((k, *words.get(&letter)?)));
        match line.split(' ').next().unwrap() {
            "G21" | "G90" | "M0" | "M2" | "M400" => {}
            "G93" | "G94" => is_inverse_time = line == "G93",
            "G92" => stated.for_each(|(k, value)| shifts[k] = at.to[k] - value),
            word @ ("G0" | "G1") => {
                let from = at.to;
                stated.for_each(|(k, value)| at.to[k] = value + shifts[k]);
                let straight = letters.chars().enumerate().filter(|(_, letter)| "XYZ".contains(*letter));
                let length = straight.map(|(k, _)| (at.to[k] - from[k]).powi(2)).sum::<f64>().sqrt();
                let length = if length > 1e-9 { length } else { (at.to[3] - from[3]).abs() };
                at.minutes =
                    if word == "G0" { 0.0 } else { (if is_inverse_time { 1.0 } else { length }) / words[&'F'] };
                lines.push(at);
            }
            _ => panic!("no controller knows {line}"),
        }
    }
    lines
}

/// The nearest point of a surface, and its normal.
pub type Surface<'a> = &'a dyn Fn(Point) -> (Point, Vector);

/// Where the tape meets the surface, and how much has run through the eye.
#[derive(Debug, Clone, Copy)]
pub struct TapeState {
    pub contact: Point,
    pub eye: Point,
    pub paid_out: f64,
    pub minutes: f64,
    pub line: usize,
}

/// Winds `lines` from the contact point `start`.
///
/// Tape that does not slip lies down toward the eye, until the eye is in the tangent plane again.
pub fn replay(lines: &[Line], start: Point, surface: Surface) -> Vec<TapeState> {
    let (mut contact, mut normal) = surface(start);
    let mut laid = 0.0;
    let mut minutes = 0.0;
    let mut states = Vec::new();
    for (line, pair) in lines.windows(2).enumerate() {
        // The eye moves in steps of about 0.5.
        let eye_at = |eighths: u32| pair[1].eye(&pair[0], f64::from(eighths) / 8.0);
        let eye_travel: f64 = (0..8).map(|k| (eye_at(k + 1) - eye_at(k)).norm()).sum();
        let count = (eye_travel / 0.5).ceil().max(1.0);
        for step in 1..=count as usize {
            let [midway, eye] = [0.5, 0.0].map(|back| pair[1].eye(&pair[0], (step as f64 - back) / count));
            while (eye - contact).dot(&normal) < -1e-6 {
                let (free, below) = (midway - contact, (eye - contact).dot(&normal));
                let ahead = (free - normal * free.dot(&normal)).normalize();
                let trial = surface(contact + ahead * 0.25);
                let above = (eye - trial.0).dot(&trial.1);
                let next =
                    if above > 0.0 { surface(contact + ahead * (0.25 * below / (below - above))) } else { trial };
                laid += (next.0 - contact).norm();
                (contact, normal) = next;
                states.push(TapeState {
                    contact,
                    eye,
                    paid_out: laid + (eye - contact).norm(),
                    minutes: minutes + pair[1].minutes * step as f64 / count,
                    line: line + 1,
                });
                if above > 0.0 {
                    break;
                }
            }
        }
        minutes += pair[1].minutes;
    }
    states
}

/// The planned centre line in steps of 0.5: the transition if asked for, and then so many `circuits`.
pub fn planned(tape: &Tape, with_transition: bool, circuits: usize) -> Vec<Point> {
    let courses = tape
        .transition
        .iter()
        .filter(|_| with_transition)
        .map(|transition| (transition, 0.0))
        .chain(tape.placed_courses().take(circuits));
    let of_course = |(course, shift): (&loftwind::model::Course, f64)| {
        let count = (course.length() / 0.5).ceil();
        (0..=count as usize)
            .map(|k| course.contact(&tape.surface, course.length() * k as f64 / count, shift).point())
            .collect::<Vec<_>>()
    };
    courses.flat_map(of_course).collect()
}

/// The greatest distance of the contacts from a path, which they must follow in order, and how much of it they cover.
pub fn distance(states: &[TapeState], path: &[Point]) -> (f64, f64) {
    let (mut at, mut worst) = (0, 0.0f64);
    for state in states {
        let from_segment = |k: usize| {
            let (segment, offset) = (path[k + 1] - path[k], state.contact - path[k]);
            (offset - segment * (offset.dot(&segment) / segment.norm_squared().max(1e-30)).clamp(0.0, 1.0)).norm()
        };
        at = (at..(at + 6).min(path.len() - 1)).min_by(|&a, &b| from_segment(a).total_cmp(&from_segment(b))).unwrap();
        if at + 2 == path.len() {
            break;
        }
        worst = worst.max(from_segment(at));
    }
    (worst, (at + 2) as f64 / path.len() as f64)
}
