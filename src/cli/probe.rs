//! `loftwind probe`.

use std::path::PathBuf;

use clap::Args;
use rayon::prelude::*;
use serde::Serialize;

use super::shared::{Choice, Input, print, print_json, warn};
use crate::analysis::{self, Prober};
use crate::error::Result;
use crate::geometry::{Point, Vector};
use crate::model::LayeredBody;
use crate::read::{Files, read_points};
use crate::text::{numbers, significant};

#[derive(Debug, Args)]
pub struct Probe {
    #[command(flatten)]
    input: Input,
    /// A table of x, y, z, or one point as X,Y,Z
    #[arg(long, allow_hyphen_values = true)]
    points: PathBuf,
    /// Print JSON instead of CSV
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    choice: Choice,
}

#[derive(Serialize)]
struct Answer {
    point: [f64; 3],
    distance: f64,
    normal: [f64; 3],
    k1: f64,
    k2: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    thickness: Option<f64>,
    nearest: [f64; 3],
    /// Counted from 1.
    part: usize,
    /// The one that holds the point.
    #[serde(skip_serializing_if = "Option::is_none")]
    layer: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    layers: Option<Vec<Passed>>,
}

/// A layer on the normal.
#[derive(Serialize)]
struct Passed {
    number: usize,
    name: String,
    thickness: f64,
}

impl Answer {
    fn add_layers(&mut self, body: &LayeredBody, depths: &[f64], up: Vector, choice: &Choice) {
        let present = || body.numbers().filter(|&number| depths[number] > depths[number - 1]);
        let passed = |number: usize| Passed {
            number,
            name: body.layers[number - 1].name.clone(),
            thickness: depths[number] - depths[number - 1],
        };
        let layers: Vec<Passed> = present().filter(|&number| choice.has(number)).map(passed).collect();
        let height = (Point::from(self.point) - Point::from(self.nearest)).dot(&up);
        let is_on_normal = height.abs() >= 0.999 * self.distance.abs() - 1e-9 * (depths[depths.len() - 1] - depths[0]);
        self.layer = present().find(|&number| is_on_normal && (depths[number - 1]..=depths[number]).contains(&height));
        self.thickness = Some(layers.iter().fold(0.0, |sum, layer| sum + layer.thickness));
        self.layers = Some(layers);
    }
}

impl Probe {
    pub fn run(self) -> Result<()> {
        let model = self.input.load()?.model;
        let (mut points, units) = match self.points.to_str().and_then(numbers).as_deref() {
            Some(&[x, y, z]) => (vec![Point::new(x, y, z)], None),
            _ => read_points(&self.points, &mut Files::default())?,
        };
        if let Some(units) = units.filter(|units| *units != model.units) {
            warn(&format!("warning: converted the points from {units} to {}", model.units));
            points.iter_mut().for_each(|point| *point *= units.in_metres() / model.units.in_metres());
        }
        let probers: Vec<Prober> = self.choice.parts(&model)?.into_iter().map(Prober::new).collect();
        let answer = |&point: &Point| {
            let (reading, part) = probers
                .iter()
                .map(|prober| prober.read(point))
                .zip(1..)
                .min_by(|a, b| a.0.distance.abs().total_cmp(&b.0.distance.abs()))?;
            let (shape, distance, thickness) = (reading.shape, reading.distance, reading.thickness);
            let mut answer = Answer {
                point: point.into(),
                distance,
                normal: shape.normal.into(),
                k1: shape.k1,
                k2: shape.k2,
                thickness,
                nearest: shape.point.into(),
                part,
                layer: None,
                layers: None,
            };
            if let Some(body) = &model.parts[part - 1].layers() {
                let (uv, from) = analysis::on_layers(body, reading.uv, &shape);
                answer.add_layers(body, &analysis::depths(body, uv, &from), from.normal, &self.choice);
            }
            Some(answer)
        };
        let answers: Vec<Answer> = points.par_iter().filter_map(answer).collect();
        if self.json {
            return print_json(&answers);
        }
        let row = |answer: &Answer| {
            let values =
                answer.point.into_iter().chain([answer.distance]).chain(answer.normal).chain([answer.k1, answer.k2]);
            let cells: Vec<String> = values
                .map(Some)
                .chain([answer.thickness])
                .map(|value| value.map(|value| significant(value, 9)).unwrap_or_default())
                .collect();
            cells.join(",") + "\n"
        };
        print(&format!("x,y,z,distance,nx,ny,nz,k1,k2,thickness\n{}", answers.iter().map(row).collect::<String>()))
    }
}
