//! Cadfil's axisymmetric mandrel file (.mnd), which is read as the contour of a body of revolution.
//!
//! After a line `XRDATA` come a symmetry flag, a count, and that many rows of four numbers. A second count and further
//! rows give the envelope that the machine must stay outside of. The file states no units.
//!
//! Cadfil's help page "Editing of Mandrel and Envelope X, R Data" names a row's values: x, r, the number of extra points
//! that divide the segment to the next point, and the "fit radius" that makes this segment a circular arc. It describes
//! the editor and not the file, so two things are unconfirmed and are refused: which value of the flag mirrors the
//! mandrel about which end, and the side to which a stored arc bulges.

use crate::error::Result;
use crate::geometry::Point;
use crate::model::Finding;
use crate::read::data::{Content, Contour, FileData};
use crate::read::decode::as_count;
use crate::read::format::{Claim, Confidence, Format, Reader, TextFile};
use crate::read::table::{Line, TextTable};
use crate::text::excerpt;

/// The entry of this format in the list of all formats.
pub const FORMAT: Format =
    Format { name: "a Cadfil mandrel", reader: Reader::Text { recognise, read: |file, _| read(&file.table) } };

fn recognise(file: &TextFile) -> Option<Claim> {
    let mut lines_above_numbers = file.table.content().take_while(|line| !line.looks_like_data());
    lines_above_numbers
        .any(is_signature)
        .then(|| Confidence::Signature.because("it has a line XRDATA above its numbers"))
}

fn is_signature(line: &Line) -> bool {
    line.words().next().is_some_and(|word| word == "xrdata")
}

fn read(table: &TextTable) -> Result<FileData> {
    let lines: Vec<&Line> = table.content().skip_while(|line| !is_signature(line)).skip(1).collect();
    let (rows, envelope) = split_mandrel_from_envelope(table, &lines)?;
    // The last point has no segment after it, so Cadfil ignores its fit radius.
    let point = |(index, line): (usize, &&Line)| read_point(table, line, index + 1 < rows.len());
    let points = rows.iter().enumerate().map(point).collect::<Result<_>>()?;

    let mut findings = vec![Finding::assumption(
        "Cadfil joins the points by straight lines; they are taken to lie on a smooth contour with corners, unless a \
         scene's `Revolved` says `straight: true`",
    )];
    let envelope_lines: Vec<usize> = envelope.iter().map(|line| line.number).collect();
    findings.extend(TextTable::skipped_lines(&envelope_lines, "the machine's clearance envelope is not the mandrel"));
    let contour = Contour { place: table.place.at_line(rows[0].number), points, corners: Vec::new() };
    Ok(FileData { units: None, content: Content::Contour(contour), findings })
}

/// Splits the `lines` below the signature into the mandrel's rows, of which there is at least one, and the envelope's.
///
/// Fails if the mandrel is mirrored, or if its count does not match its rows.
fn split_mandrel_from_envelope<'a>(table: &TextTable, lines: &'a [&'a Line]) -> Result<(Lines<'a>, Lines<'a>)> {
    let [flag_line, count_line, rest @ ..] = lines else {
        return Err(table.place.error("the file ends before the mandrel's points", "Save it again in Cadfil."));
    };
    let [flag] = flag_line.numbers()[..] else { return Err(table.bad_row(flag_line, "the symmetry flag")) };
    if flag != 0.0 {
        let cause =
            format!("the symmetry flag is {flag}, and it is not known about which end that mirrors the mandrel");
        return Err(table.error(flag_line, cause, "In Cadfil, choose No Symmetry and give the points of both halves."));
    }
    let count = single_number(count_line).and_then(as_count).ok_or_else(|| {
        let cause = format!("expected the number of mandrel points, found \"{}\"", excerpt(count_line.text));
        table.error(count_line, cause, "Correct it, or save the file again in Cadfil.")
    })?;
    // The rows end at the envelope's count, or at the end of the file.
    let row_count = rest.iter().position(|line| single_number(line).is_some() && line.count_numbers() == 1);
    let (rows, after_rows) = rest.split_at(row_count.unwrap_or(rest.len()));
    if rows.len() != count {
        let cause = format!("the count says {count} mandrel points, but {} rows follow", rows.len());
        return Err(table.error(count_line, cause, "Correct the count, or save the file again in Cadfil."));
    }
    Ok((rows, after_rows.get(1..).unwrap_or_default()))
}

/// A run of lines that are neither blank nor comments.
type Lines<'a> = &'a [&'a Line<'a>];

/// The number that the line begins with, unless a second one follows it.
fn single_number(line: &Line) -> Option<f64> {
    if let [number] = line.numbers()[..] { Some(number) } else { None }
}

/// The point of one row. Fails if the row `starts_segment` and makes that segment an arc.
fn read_point(table: &TextTable, line: &Line, starts_segment: bool) -> Result<Point> {
    table.refuse_brackets(line)?;
    // Extra points on a straight segment do not change its shape.
    let [x, radius, _extra_points, fit_radius] = line.numbers()[..] else {
        return Err(table.bad_row(line, "x, r, the extra points and the fit radius"));
    };
    if starts_segment && fit_radius != 0.0 {
        let cause = format!("an arc of radius {fit_radius} leads to the next point, and Cadfil's arcs are not read");
        let remedy = "In Cadfil's mandrel editor, choose Expand to turn the arcs into points, and save a copy.";
        return Err(table.error(line, cause, remedy));
    }
    Ok(Point::new(x, radius, 0.0))
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    const CONE: &str = "XRDATA   (CADFIL AXISYMMETRIC)
        0   (SYMMETRY FLAG)
        3   (NO. OF MANDREL DATA POINTS)
        0.0     40.0   5   0.0
        300.0   40.0   0   0.0
        450.0   0.2E+02   0   0.0
        2   (NO. OF ENVELOPE DATA POINTS)
        -50.0   90.0   0   0.0
        500.0   90.0   0   0.0";

    fn read_text(text: &str) -> Result<FileData> {
        let file = TextFile::new(Path::new("cone.mnd"), text);
        assert_eq!(recognise(&file).unwrap().confidence, Confidence::Signature);
        read(&file.table)
    }

    #[test]
    fn the_contour_is_the_mandrel_without_its_envelope() {
        let FileData { content: Content::Contour(contour), findings, .. } = read_text(CONE).unwrap() else { panic!() };
        assert_eq!(contour.points, [(0.0, 40.0), (300.0, 40.0), (450.0, 20.0)].map(|(x, r)| Point::new(x, r, 0.0)));
        assert_eq!(findings[1].text, "left out lines 8-9: the machine's clearance envelope is not the mandrel");
    }

    #[test]
    fn the_last_point_may_have_a_fit_radius_and_the_envelope_may_be_missing() {
        let mandrel_alone = CONE.lines().take(6).collect::<Vec<_>>().join("\n").replace("02   0   0.0", "02   0   9");
        assert_eq!(read_text(&mandrel_alone).unwrap().findings.len(), 1);
    }

    #[test]
    fn what_is_unconfirmed_or_damaged_is_refused_at_its_line() {
        for (old, new, line, words) in [
            ("0   (SYM", "1   (SYM", 2, "symmetry flag is 1"),
            ("5   0.0", "5   -200", 4, "arc of radius -200"),
            ("3   (NO", "2   (NO", 3, "says 2 mandrel points, but 3"),
            ("3   (NO", "5   (NO", 3, "says 5 mandrel points, but 3"),
            ("300.0   40.0", "300.0   forty", 5, "expected x, r"),
        ] {
            let error = read_text(&CONE.replace(old, new)).unwrap_err();
            assert!(error.cause.contains(words) && error.place.as_ref().unwrap().line == Some(line), "{error}");
        }
    }
}
