//! The .wind file of the winding programs Cyclone and FiberPath: JSON, in millimetres and degrees.
//!
//! The private types here mirror the file's keys. Keys that they lack are ignored.

use serde::Deserialize;

use crate::error::Result;
use crate::model::Units;
use crate::read::data::{Content, FileData, Layup, WindFile, WindLayer};
use crate::read::decode::as_count;
use crate::read::format::{Claim, Confidence, Format, Reader, TextFile};

/// The entry of this format in the list of all formats.
pub const FORMAT: Format =
    Format { name: "a .wind file", reader: Reader::Text { recognise, read: |file, _| read(file) } };

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Document {
    mandrel_parameters: Mandrel,
    tow_parameters: Tow,
    default_feed_rate: Option<f64>,
    layers: Vec<Layer>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Mandrel {
    diameter: f64,
    wind_length: f64,
    end_diameter: Option<f64>,
}

#[derive(Deserialize)]
struct Tow {
    width: f64,
    thickness: f64,
}

#[derive(Deserialize)]
#[serde(tag = "windType", rename_all = "lowercase", rename_all_fields = "camelCase")]
enum Layer {
    Hoop { terminal: Option<bool> },
    Helical { wind_angle: f64, pattern_number: Option<f64>, lock_degrees: Option<f64> },
    Skip { mandrel_rotation: Option<f64> },
}

/// Whether the text begins as a JSON object does.
pub fn is_json(text: &str) -> bool {
    text.trim_start().starts_with('{')
}

fn recognise(file: &TextFile) -> Option<Claim> {
    if !is_json(file.text) {
        None
    } else if file.text.contains("\"mandrelParameters\"") {
        Some(Confidence::Signature.because("it is JSON with the key `mandrelParameters`"))
    } else {
        Some(Confidence::Resemblance.because("it begins as JSON does"))
    }
}

/// Reads the mandrel, the tow and the layers. An error names the line at which the JSON is wrong.
pub fn read(file: &TextFile) -> Result<FileData> {
    let document: Document = serde_json::from_str(file.text).map_err(|error| {
        // The error's place shows the line, so the parser's own mention of it is cut off.
        let cause = error.to_string();
        let cause = cause.rsplit_once(" at line ").map_or(&cause[..], |(cause, _)| cause);
        file.table
            .place
            .at_line(error.line().max(1))
            .error(cause, "A .wind file is JSON with `mandrelParameters`, `towParameters` and `layers`.")
    })?;
    let layer = |layer: Layer| match layer {
        Layer::Hoop { terminal } => WindLayer::Hoop { is_terminal: terminal == Some(true) },
        Layer::Helical { wind_angle, pattern_number, lock_degrees } => WindLayer::Helical {
            angle_deg: wind_angle.abs(),
            pattern: pattern_number.and_then(as_count),
            lock_deg: lock_degrees.unwrap_or(0.0),
        },
        Layer::Skip { mandrel_rotation } => WindLayer::Skip { angle_deg: mandrel_rotation.unwrap_or(0.0) },
    };
    let Document { mandrel_parameters: mandrel, tow_parameters: tow, default_feed_rate, layers } = document;
    let wind = WindFile {
        diameters: [mandrel.diameter, mandrel.end_diameter.unwrap_or(mandrel.diameter)],
        length: mandrel.wind_length,
        width: tow.width,
        thickness: tow.thickness,
        feed_rate: default_feed_rate,
        layers: layers.into_iter().map(layer).collect(),
    };
    Ok(FileData { units: Some(Units::Millimetre), content: Content::Layup(Layup::Wind(wind)), findings: Vec::new() })
}
