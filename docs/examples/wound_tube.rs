//! A study of winding angles: `cargo run --release --no-default-features --example wound_tube -- [FOLDER]`.
//!
//! It winds one tube at each angle and prints its layers. Given a folder, it also writes CAD solids and G-code there.

use std::path::PathBuf;

use loftwind::{Error, Export, LayerMeasures, ModelBuilder, TapeStatistics, Units};

fn main() -> Result<(), Error> {
    let folder = std::env::args_os().nth(1).map(PathBuf::from);
    for angle in [30, 45, 60] {
        let description = format!(
            "Wound(
                mandrel: Tube(radius: 40, length: 400),
                tape: (width: 6, thickness: 0.2, density: 1550),
                layers: [Helical(angle: {angle}), Hoop()],
            )"
        );
        let model = ModelBuilder::new(Units::Millimetre).part(description.parse()?).build()?;
        println!("Wound at {angle}°");
        for finding in model.all_findings() {
            println!("  note: {}", finding.text);
        }
        for body in model.parts.iter().filter_map(|part| part.layers()) {
            let measures = LayerMeasures::of(body, model.units);
            let tapes = TapeStatistics::of(body, model.units);
            for ((layer, measures), tape) in body.layers.iter().zip(measures).zip(tapes) {
                let metres = tape.tape_length * model.units.in_metres();
                println!("  {}: {:.2} mm thick, {metres:.1} m of tape", layer.name, measures.thickness());
            }
        }
        if let Some(folder) = &folder {
            for extension in ["step", "gcode"] {
                Export::new(&model).save(folder.join(format!("tube-{angle}.{extension}")))?;
            }
        }
    }
    Ok(())
}
