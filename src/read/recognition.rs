//! Picks the format of a file by its content, never by its name.
//!
//! Every format is asked, and the most confident one reads the file. Equally confident formats are ranked by their
//! names, so the order of the list never matters.

use std::cmp::Reverse;

use super::data::FileData;
use super::files::Files;
use super::format::{Claim, Confidence, Format, RawFile, Reader, TextFile};
use super::table::TextTable;
use crate::error::{Error, Place, Result};
use crate::model::Finding;

/// The format that is most confident of a file. `Read` is the type of its reading function.
pub struct Recognised<Read> {
    name: &'static str,
    claim: Claim,
    read: Read,
    /// The name of another format that is just as confident, if there is one.
    rival: Option<&'static str>,
}

type ReadBytes = fn(&RawFile) -> Result<FileData>;
type ReadText = fn(&TextFile, &mut Files) -> Result<FileData>;

/// The most confident of the `formats` that read bytes, or `None` if none of those claims the file.
pub fn recognise_bytes(formats: &[Format], file: &RawFile) -> Option<Recognised<ReadBytes>> {
    most_confident(formats, |reader| match reader {
        Reader::Bytes { recognise, read } => Some((recognise(file)?, read)),
        Reader::Text { .. } => None,
    })
}

/// The most confident of the `formats` that read text, or `None` if none of those claims the file.
pub fn recognise_text(formats: &[Format], file: &TextFile) -> Option<Recognised<ReadText>> {
    most_confident(formats, |reader| match reader {
        Reader::Text { recognise, read } => Some((recognise(file)?, read)),
        Reader::Bytes { .. } => None,
    })
}

fn most_confident<Read>(formats: &[Format], ask: impl Fn(Reader) -> Option<(Claim, Read)>) -> Option<Recognised<Read>> {
    let claim_of = |format: &Format| {
        let (claim, read) = ask(format.reader)?;
        Some(Recognised { name: format.name, claim, read, rival: None })
    };
    let mut claimants: Vec<_> = formats.iter().filter_map(claim_of).collect();
    claimants.sort_by_key(|claimant| (Reverse(claimant.confidence()), claimant.name));
    let mut ranked = claimants.into_iter();
    let winner = ranked.next()?;
    let rival = ranked.next().filter(|second| second.confidence() == winner.confidence());
    Some(Recognised { rival: rival.map(|rival| rival.name), ..winner })
}

impl Recognised<ReadBytes> {
    /// Reads the file in this format.
    pub fn read(&self, file: &RawFile) -> Result<FileData> {
        self.with_doubts((self.read)(file), &file.place)
    }
}

impl Recognised<ReadText> {
    /// Reads the file in this format, and through `files` any others that belong to it.
    pub fn read(&self, file: &TextFile, files: &mut Files) -> Result<FileData> {
        self.with_doubts((self.read)(file, files), &file.table.place)
    }
}

impl<Read> Recognised<Read> {
    /// How sure the format is of the file.
    pub fn confidence(&self) -> Confidence {
        self.claim.confidence
    }

    /// Adds to the reader's result what the user should know if the choice of format may be wrong.
    fn with_doubts(&self, result: Result<FileData>, place: &Place) -> Result<FileData> {
        let choice = || format!("the file was taken for {}, because {}", self.name, self.claim.reason);
        match result {
            Ok(mut data) => {
                let finding = |rival| Finding::assumption(format!("{}; it could also be {rival}", choice()));
                data.findings.extend(self.rival.map(finding));
                Ok(data)
            }
            Err(error) if self.confidence().is_doubtful() || self.rival.is_some() => {
                Err(Error { cause: format!("{}; {}", error.cause, choice()), ..error }.or_at(place))
            }
            Err(error) => Err(error.or_at(place)),
        }
    }
}

/// The error for a file that none of the `formats` claims. It lists them.
pub fn unknown_format(formats: &[Format], table: &TextTable) -> Error {
    let mut names: Vec<&str> = formats.iter().map(|format| format.name).collect();
    names.sort_by_key(|name| name.split_once(' ').map(|(_article, noun)| noun.to_lowercase()));
    let known = format!("Loftwind reads {}, or a scene.", names.join(", "));
    let numeric_rows = table.content().filter(|line| line.is_all_numbers()).count();
    // Comments are counted too, or a STEP file, whose entities begin with `#`, would pass for a table.
    let is_mostly_numbers = 2 * numeric_rows > table.lines.iter().filter(|line| !line.cells.is_empty()).count();
    let remedy = match table.median_width().filter(|_| is_mostly_numbers) {
        Some(width) => {
            format!("If its rows of {width} numbers are points, name the columns x, y and z in a header. {known}")
        }
        None => known,
    };
    table.place.error("the file is in none of the formats that are read", remedy)
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;
    use crate::read::formats::FORMATS;

    fn read(formats: &[Format], text: &str) -> Result<FileData> {
        let file = TextFile::new(Path::new("file"), text);
        let format = recognise_text(formats, &file).ok_or_else(|| unknown_format(formats, &file.table))?;
        format.read(&file, &mut Files::default())
    }

    #[test]
    fn no_two_formats_share_a_name() {
        let names: std::collections::BTreeSet<&str> = FORMATS.iter().map(|format| format.name).collect();
        assert_eq!(names.len(), FORMATS.len());
    }

    #[test]
    fn a_tie_is_reported_and_ends_the_same_in_either_order() {
        let reader = Reader::Text {
            recognise: |_| Some(Confidence::Keywords.because("it says so")),
            read: |_, _| Ok(FileData::one_blade(None, Vec::new(), Vec::new())),
        };
        let [first, second] = ["a cat", "a dog"].map(|name| Format { name, reader });
        for formats in [[first, second], [second, first]] {
            let findings = read(&formats, "text").unwrap().findings;
            assert_eq!(findings[0].text, "the file was taken for a cat, because it says so; it could also be a dog");
        }
    }

    #[test]
    fn only_the_error_of_a_guess_says_what_the_file_was_taken_for() {
        let rows = "1 2 3\n4 5 6\n7 8 9\n1 2 3 4\n";
        let guessed = read(FORMATS, rows).unwrap_err().cause;
        assert!(guessed.ends_with("taken for a table of sections, because its rows hold 3 numbers"), "{guessed}");
        let named = read(FORMATS, "x y z\n1 2 3\n4 5 six\n").unwrap_err().cause;
        assert_eq!(named, "expected three coordinates as numbers, found \"4 5 six\"");
    }

    #[test]
    fn an_unknown_file_gets_the_list_of_formats_and_only_a_table_is_advised_a_header() {
        for (text, is_table) in [
            ("G1 X10 Y20\nG1 X20 Y30\n", false),
            ("#1=A();\n#2=B(\n1,2,3,4,5,", false),
            ("0.5 2 3 4 5\n1.5 2 3 4 5\n", true),
        ] {
            let remedy = read(FORMATS, text).unwrap_err().remedy;
            assert!(FORMATS.iter().all(|format| remedy.contains(format.name)), "{remedy}");
            assert_eq!(remedy.contains("header"), is_table, "{remedy}");
        }
    }
}
