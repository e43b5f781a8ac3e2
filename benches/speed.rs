//! Times the way from a file to what the window draws, and questions to the surface: `cargo bench --bench speed --
//! [FILE...]`.

use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;

use loftwind::analysis::{FitError, Prober};
use loftwind::error::Result;
use loftwind::geometry::{Point, Vector};
use loftwind::mesh::{Node, PartMesh, Quality};
use loftwind::model::{Model, Part};
use loftwind::scene::{Loader, load};
use rayon::prelude::*;

const RUNS: usize = 21;

/// Prints the median and the first time of [`RUNS`] runs.
fn time<T>(label: &str, mut work: impl FnMut() -> Result<T>) -> Result<()> {
    let mut millis = Vec::new();
    for _ in 0..RUNS {
        let start = Instant::now();
        black_box(work()?);
        millis.push(start.elapsed().as_secs_f64() * 1e3);
    }
    let first = millis[0];
    millis.sort_by(f64::total_cmp);
    println!("{label:<34}{:>8.1} ms median{first:>8.1} ms first", millis[RUNS / 2]);
    Ok(())
}

fn meshes(model: &Model) -> Vec<PartMesh> {
    model
        .parts
        .iter()
        .map(|part| PartMesh::new(part, Quality::for_display(Quality::DEFAULT_TOLERANCE * part.size())))
        .collect()
}

fn main() -> Result<()> {
    let mut files: Vec<PathBuf> =
        std::env::args_os().skip(1).filter(|word| word != "--bench").map(PathBuf::from).collect();
    if files.is_empty() {
        files.push("example:compressor-blade".into());
    }
    time("file to mesh", || Ok(meshes(&load(&files, None)?)))?;
    let read = || {
        let mut loader = Loader::new(None);
        let document = loader.open(&files)?;
        loader.sources(&document)
    };
    let sources = read()?;
    let model = load(&files, None)?;
    time("  read", read)?;
    time("  fit, and check for crossings", || sources.build())?;
    time("  mesh for display", || Ok(meshes(&model)))?;
    let meshed = meshes(&model);
    time("wall thickness at every vertex", || {
        let of_part = |(part, mesh): (&std::sync::Arc<Part>, &PartMesh)| {
            let prober = Prober::new(part.clone());
            mesh.mesh.vertices.par_iter().filter_map(|vertex| prober.thickness(&vertex.shape)).sum::<f64>()
        };
        Ok(model.parts.iter().zip(&meshed).map(of_part).sum::<f64>())
    })?;
    let part = &model.parts[0];
    let mut nodes = vec![Node::default(); 1_000_000];
    if let Some(surface) = part.faces.first().map(|face| &face.surface) {
        let [us, vs] = [surface.u(), surface.v()]
            .map(|knots| (0..1000).map(|k| knots.at_fraction(f64::from(k) / 999.0)).collect::<Vec<_>>());
        time("a million vertices", || {
            surface.fill(&us, &vs, black_box(&mut nodes), |shape| Node::new(shape, Point::origin()));
            Ok(())
        })?;
        time("  into new memory", || {
            let mut nodes = vec![Node::default(); 1_000_000];
            surface.fill(&us, &vs, &mut nodes, |shape| Node::new(shape, Point::origin()));
            Ok(nodes)
        })?;
        let prober = Prober::new(part.clone());
        for (label, millimetres) in [("100,000 closest points", 0.05), ("  from 5 mm away", 5.0 / 3f64.sqrt())] {
            let shift = Vector::repeat(1e-3 * millimetres / model.units.in_metres());
            let targets: Vec<Point> = part.points.iter().cycle().take(100_000).map(|point| point + shift).collect();
            time(label, || Ok(FitError::of(&prober, &targets)))?;
        }
    }
    println!("{} triangles", meshed.iter().map(|mesh| mesh.mesh.triangles.len()).sum::<usize>());
    Ok(())
}
