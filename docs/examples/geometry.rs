//! The geometry without Bevy: `cargo run --release --no-default-features --example geometry -- [FILE...]`.

use std::path::PathBuf;

use loftwind::{Error, Measures, PartMesh, Prober, Quality};

fn main() -> Result<(), Error> {
    let named: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let files = if named.is_empty() { vec!["example:compressor-blade".into()] } else { named };
    let model = loftwind::load(&files, None)?;
    for finding in model.all_findings() {
        println!("note: {}", finding.text);
    }
    for part in &model.parts {
        let (units, measures) = (model.units, Measures::of(part));
        println!("{}: area {:.1} {units}²", part.name, measures.area);

        let nearest = Prober::new(part.clone()).read(measures.bounds.centre());
        let (distance, k1) = (nearest.distance.abs(), nearest.shape.k1);
        println!("  {distance:.3} {units} from the middle of its box, the maximum curvature is {k1:.4} 1/{units}");

        let tolerance = 1e-4 * part.size();
        let triangles = PartMesh::new(part, Quality::within(tolerance)).watertight_triangles();
        println!("  {} triangles come within {tolerance:.3} {units} of it", triangles.len());
    }
    Ok(())
}
