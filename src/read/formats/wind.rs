//! The .wind files of Cyclone and FiberPath: JSON, in millimetres and degrees.

use serde::Deserialize;

use crate::error::{Place, Result};
use crate::model::Units;
use crate::read::data::{Content, FileData, Layup, WindFile, WindLayer};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Written {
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

pub fn matches(text: &str) -> bool {
    text.trim_start().starts_with('{')
}

pub fn read(place: &Place, text: &str) -> Result<FileData> {
    let written: Written = serde_json::from_str(text).map_err(|error| {
        let cause = error.to_string();
        let cause = cause.rsplit_once(" at line ").map_or(&cause[..], |(cause, _)| cause);
        place
            .at_line(error.line().max(1))
            .error(cause, "A .wind file is JSON with `mandrelParameters`, `towParameters` and `layers`.")
    })?;
    let layer = |layer: Layer| match layer {
        Layer::Hoop { terminal } => WindLayer::Hoop { is_terminal: terminal == Some(true) },
        Layer::Helical { wind_angle, pattern_number, lock_degrees } => WindLayer::Helical {
            angle_deg: wind_angle.abs(),
            pattern: pattern_number.and_then(crate::read::table::as_count),
            lock_deg: lock_degrees.unwrap_or(0.0),
        },
        Layer::Skip { mandrel_rotation } => WindLayer::Skip { angle_deg: mandrel_rotation.unwrap_or(0.0) },
    };
    let (mandrel, tow) = (written.mandrel_parameters, written.tow_parameters);
    let file = WindFile {
        diameters: [mandrel.diameter, mandrel.end_diameter.unwrap_or(mandrel.diameter)],
        length: mandrel.wind_length,
        width: tow.width,
        thickness: tow.thickness,
        feed_rate: written.default_feed_rate,
        layers: written.layers.into_iter().map(layer).collect(),
    };
    Ok(FileData { units: Some(Units::Millimetre), content: Content::Layup(Layup::Wind(file)), findings: Vec::new() })
}
