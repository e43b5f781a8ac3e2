//! Reading a scene from RON text, and writing it back.

use std::str::FromStr;

use ron::extensions::Extensions;
use serde::Deserialize;

use super::part_spec::PartSpec;
use super::schema::{Scene, VERSION};
use crate::error::{Error, Place, Result};
use crate::text::nearest_word;

/// The most parts that a scene may have, and the most named views.
const MAX_ENTRIES: usize = 500;

/// Scenes leave out `Some(...)`, and the inner parentheses of a variant that holds a struct.
fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES)
}

/// Whether text starts as a scene does. Only its first 64 KiB are looked at, so a large table is turned down quickly.
pub fn is_scene(text: &str) -> bool {
    if !["S", "(", "#!", "//", "/*"].iter().any(|start| text.trim_start().starts_with(start)) {
        return false;
    }
    let code: String =
        without_comments(text.get(..text.floor_char_boundary(1 << 16)).unwrap_or(text)).0.split_whitespace().collect();
    ["Scene(", "(version:", "#![enable("].iter().any(|start| code.starts_with(start))
}

/// Parses and checks a scene. An error names `place`, with the line where that is known.
pub fn parse(text: &str, place: &Place) -> Result<Scene> {
    // The version is read alone first, since a later version may have fields that would be reported as errors.
    #[derive(Deserialize)]
    #[serde(rename = "Scene")]
    struct Versioned {
        version: u32,
    }
    if let Ok(Versioned { version }) = options().from_str(text)
        && version != VERSION
    {
        let cause = format!("the scene has version {version}, and this Loftwind reads version {VERSION}");
        return Err(place.error(cause, if version > VERSION { "Update Loftwind." } else { "Write `version: 1`." }));
    }
    let scene: Scene = options().from_str(text).map_err(|error| syntax_error(&error, place))?;
    if scene.parts.is_empty() {
        return Err(place.error("the scene has no parts", "Add one, such as `Blade(sections: \"blade.csv\")`."));
    }
    if scene.parts.len().max(scene.views.len()) > MAX_ENTRIES {
        return Err(place.error(
            format!("the scene has more than {MAX_ENTRIES} parts or views"),
            "Split it. A row of blades is one part with a `count`.",
        ));
    }
    for (k, view) in scene.views.iter().enumerate() {
        if view.name.trim().is_empty() || scene.views[..k].iter().any(|other| other.name == view.name) {
            return Err(place.error(
                format!("view {} of `views` has no name of its own", k + 1),
                "Give each another, as in `(name: \"tip\", from: \"top\")`.",
            ));
        }
    }
    Ok(scene)
}

/// An error of the RON parser, with its line and a remedy that suits it.
fn syntax_error(error: &ron::error::SpannedError, place: &Place) -> Error {
    let remedy = match &error.code {
        ron::Error::NoSuchStructField { expected, found, .. }
        | ron::Error::NoSuchEnumVariant { expected, found, .. } => nearest_word(found, expected.iter().copied())
            .map_or("Correct the name, or remove it.".into(), |word| format!("Did you mean `{word}`?")),
        ron::Error::MissingStructField { field, .. } => format!("Add `{field}`."),
        ron::Error::SuggestRawIdentifier(word) if word.starts_with(|letter: char| letter.is_ascii_digit()) => {
            return place.at_line(error.span.end.line).error(
                format!("{word} stands where a field's name should"),
                "Write numbers with a decimal point, and not a comma.",
            );
        }
        _ => "Correct the scene there; `loftwind new` writes one to start from.".into(),
    };
    place.at_line(error.span.end.line).error(error.code.to_string(), remedy)
}

impl FromStr for PartSpec {
    type Err = Error;

    /// Parses one entry of a scene's `parts`, such as `Mandrel(shape: Tube(radius: 40, length: 90))`.
    fn from_str(text: &str) -> Result<Self> {
        options().from_str(text).map_err(|error| syntax_error(&error, &Place::file("the description")))
    }
}

/// Writes a scene as text. The comments of `earlier`, the text that it was read from, are kept above it.
pub fn write(scene: &Scene, earlier: &str) -> Result<String> {
    let layout = ron::ser::PrettyConfig::new().new_line("\n").depth_limit(3);
    let body = options()
        .to_string_pretty(scene, layout)
        .map_err(|error| Error::new(format!("the scene cannot be written: {error}"), "Undo the last change."))?;
    let comments: String = without_comments(earlier).1.iter().map(|comment| format!("{comment}\n")).collect();
    Ok(format!("{comments}Scene{body}\n"))
}

/// Splits RON text into its code and its comments. Comment marks inside a quoted string are left alone.
fn without_comments(text: &str) -> (String, Vec<&str>) {
    let (mut code, mut comments, mut rest) = (String::new(), Vec::new(), text);
    let mut is_quoted = false;
    while let Some(next) = rest.chars().next() {
        let comment_length = match rest.get(..2).filter(|_| !is_quoted) {
            Some("//") => rest.find('\n').unwrap_or(rest.len()),
            Some("/*") => block_comment_length(rest),
            _ => 0,
        };
        let escaped = rest.strip_prefix('\\').and_then(|after| after.chars().next()).map_or(0, char::len_utf8);
        let (taken, after) = rest.split_at(if comment_length > 0 { comment_length } else { next.len_utf8() + escaped });
        if comment_length > 0 {
            comments.push(taken)
        } else {
            code.push_str(taken)
        }
        is_quoted ^= next == '"';
        rest = after;
    }
    (code, comments)
}

/// The length in bytes of the block comment that `text` starts with. Block comments may be nested.
fn block_comment_length(text: &str) -> usize {
    let (mut depth, mut at) = (0, 0);
    while at < text.len() {
        let change = match text.as_bytes().get(at..at + 2) {
            Some(b"/*") => 1,
            Some(b"*/") => -1,
            _ => 0,
        };
        (depth, at) = (depth + change, at + if change == 0 { 1 } else { 2 });
        if depth == 0 {
            return at;
        }
    }
    text.len()
}
