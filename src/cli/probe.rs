//! `loftwind probe`: the distance, the normal, the curvatures, the thickness and the layers at given points.

use std::path::PathBuf;

use clap::Args;
use rayon::prelude::*;
use serde::Serialize;

use super::shared::{Input, LayerChoice, print, print_json, warn};
use crate::analysis::{self, Prober, Reading};
use crate::error::Result;
use crate::geometry::{Point, Vector};
use crate::model::{LayeredBody, Model, Units};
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
    choice: LayerChoice,
}

/// What is found for one point. The fields are the JSON keys.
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
    /// The nearest part, counted from 1.
    part: usize,
    /// The number of the layer that the point lies in.
    #[serde(skip_serializing_if = "Option::is_none")]
    layer: Option<usize>,
    /// The chosen layers that the normal at the nearest point passes through.
    #[serde(skip_serializing_if = "Option::is_none")]
    layers: Option<Vec<LayerOnNormal>>,
}

/// A layer, with its thickness along the normal.
#[derive(Serialize)]
struct LayerOnNormal {
    number: usize,
    name: String,
    thickness: f64,
}

impl Answer {
    /// Adds the layers, given the `depths` of the body's interfaces along `normal`. The thickness becomes that of the
    /// chosen ones.
    fn add_layers(&mut self, body: &LayeredBody, depths: &[f64], normal: Vector, choice: &LayerChoice) {
        let present = || body.numbers().filter(|&number| depths[number] > depths[number - 1]);
        let on_normal = |number: usize| LayerOnNormal {
            number,
            name: body.layers[number - 1].name.clone(),
            thickness: depths[number] - depths[number - 1],
        };
        let layers: Vec<LayerOnNormal> = present().filter(|&number| choice.has(number)).map(on_normal).collect();
        let height = (Point::from(self.point) - Point::from(self.nearest)).dot(&normal);
        // A point beyond an end of the body is off the normal of its nearest point, and lies in no layer.
        let is_on_normal = height.abs() >= 0.999 * self.distance.abs() - 1e-9 * (depths[depths.len() - 1] - depths[0]);
        self.layer = present().find(|&number| is_on_normal && (depths[number - 1]..=depths[number]).contains(&height));
        self.thickness = Some(layers.iter().fold(0.0, |sum, layer| sum + layer.thickness));
        self.layers = Some(layers);
    }

    fn csv_row(&self) -> String {
        let values = self.point.into_iter().chain([self.distance]).chain(self.normal).chain([self.k1, self.k2]);
        let mut cells: Vec<String> = values.map(|value| significant(value, 9)).collect();
        cells.push(self.thickness.map(|thickness| significant(thickness, 9)).unwrap_or_default());
        cells.join(",") + "\n"
    }
}

impl Probe {
    pub fn run(self) -> Result<()> {
        let model = self.input.load()?.model;
        let points = self.points_in(model.units)?;
        model.check_layers(&self.choice.layers, self.choice.surface)?;
        let probers: Vec<Prober> = model.parts_with_surface(self.choice.surface).into_iter().map(Prober::new).collect();
        let answers: Vec<Answer> =
            points.par_iter().filter_map(|&point| self.answer(point, &model, &probers)).collect();
        if self.json {
            return print_json(&answers);
        }
        print(&format!(
            "x,y,z,distance,nx,ny,nz,k1,k2,thickness\n{}",
            answers.iter().map(Answer::csv_row).collect::<String>()
        ))
    }

    /// The points of `--points`, converted to `units` if their table states others.
    fn points_in(&self, units: Units) -> Result<Vec<Point>> {
        if let Some(&[x, y, z]) = self.points.to_str().and_then(numbers).as_deref() {
            return Ok(vec![Point::new(x, y, z)]);
        }
        let (mut points, stated) = read_points(&self.points, &mut Files::default())?;
        if let Some(stated) = stated.filter(|stated| *stated != units) {
            warn(&format!("warning: converted the points from {stated} to {units}"));
            points.iter_mut().for_each(|point| *point *= stated.in_metres() / units.in_metres());
        }
        Ok(points)
    }

    /// Probes the part that is nearest to `point`. There is one prober for each part of the model.
    fn answer(&self, point: Point, model: &Model, probers: &[Prober]) -> Option<Answer> {
        let readings = probers.iter().map(|prober| prober.read(point)).enumerate();
        let (index, reading) = readings.min_by(|(_, a), (_, b)| a.distance.abs().total_cmp(&b.distance.abs()))?;
        let Reading { shape, uv, distance, thickness } = reading;
        let mut answer = Answer {
            point: point.into(),
            distance,
            normal: shape.normal.into(),
            k1: shape.k1,
            k2: shape.k2,
            thickness,
            nearest: shape.point.into(),
            part: index + 1,
            layer: None,
            layers: None,
        };
        if let Some(body) = model.parts[index].layers() {
            let (uv, from) = analysis::on_layers(body, uv, &shape);
            answer.add_layers(body, &analysis::depths(body, uv, &from), from.normal, &self.choice);
        }
        Some(answer)
    }
}
