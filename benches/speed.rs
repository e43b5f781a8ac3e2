//! Times the way from a file to what the window draws: `cargo bench --no-default-features -- [FILE...]`.

use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;

use loftwind::error::Result;
use loftwind::inspect::Prober;
use loftwind::mesh::{PartMesh, Quality};
use loftwind::model::{Model, Part};
use loftwind::scene::{Loader, load};
use rayon::prelude::*;

const RUNS: usize = 21;

fn time<T>(label: &str, work: impl Fn() -> Result<T>) -> Result<()> {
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
    model.parts.iter().map(|part| PartMesh::new(part, Quality::for_display(Quality::USUAL * part.size()))).collect()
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
    let (sources, model) = (read()?, load(&files, None)?);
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
    println!("{} triangles", meshed.iter().map(|mesh| mesh.mesh.triangles.len()).sum::<usize>());
    Ok(())
}
