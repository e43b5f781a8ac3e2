//! Pictures of tape from the shipped program, read back pixel by pixel.

use loftwind::figure::Picture;

use crate::figures::{difference, pixel, render};
use crate::support::*;
use crate::tapes::wound_spec;

/// The middle of a tube from the side, upright, at 2.5 pixels to the millimetre.
const SIDE: &str = "tube.ron --bare --size 200x600 --view right --focus 0,0,200,240";

fn folder(layers: &str) -> Folder {
    let folder = Folder::new();
    folder.write("tube.ron", scene_of(&wound_spec("Tube(radius: 30, length: 400)", layers)));
    folder
}

/// The mandrel is grey, layer 1 yellow and layer 2 blue-green.
fn warmth(picture: &Picture, x: usize, y: usize) -> i32 {
    let [red, _, blue, _] = pixel(picture, x, y);
    i32::from(red) - i32::from(blue)
}

#[test]
fn a_band_is_drawn_at_its_true_width_and_pitch() {
    // At the scale of `SIDE`, but tall enough for two turns.
    let flags = "tube.ron --bare --size 200x950 --view right --focus 0,0,200,380 --wound 0.021";
    let picture = render(&folder("Helical(angle: 45, pins: true, circuits: 23)"), flags);
    let rows: Vec<usize> = (0..950).filter(|&y| warmth(&picture, 100, y) > 15).collect();
    let whole = |run: &&[usize]| run[0] > 0 && run[run.len() - 1] < 949;
    let runs: Vec<&[usize]> = rows.chunk_by(|a, b| a + 1 == *b).filter(whole).collect();
    assert!(runs.len() > 1, "the pitch needs two crossings: {}", runs.len());
    runs.iter().for_each(|run| assert_near(run.len() as f64 / 2.5, 6.0 * 2f64.sqrt(), 0.6));
    runs.windows(2)
        .for_each(|pair| assert_near((pair[1][0] - pair[0][0]) as f64 / 2.5, std::f64::consts::TAU * 30.0, 1.0));
}

#[test]
fn a_finished_layer_hides_the_one_under_it_and_later_bands_cover_earlier_ones() {
    let thin = |angle_deg: u32| format!("Helical(angle: {angle_deg}, pins: true, tape: (thickness: 0.01))");
    let folder = folder(&[60, 45].map(thin).join(", "));
    let [begun, nearly, finished] =
        ["--wound 1.5", "--wound 1.999", "--tape"].map(|flag| render(&folder, &format!("{SIDE} {flag}")));
    let fraction = |holds: &dyn Fn(usize, usize) -> bool| {
        (50..150).flat_map(|x| (0..600).map(move |y| (x, y))).filter(|&(x, y)| holds(x, y)).count() as f64 / 6e4
    };
    assert_eq!(fraction(&|x, y| warmth(&finished, x, y) > 0), 0.0);
    // Each of the two directions leaves half of the surface bare.
    assert_near(fraction(&|x, y| warmth(&begun, x, y) > 0), 0.25, 0.04);
    let is_same = |own: &Picture, x, y| difference(pixel(own, x, y), pixel(&finished, x, y)) < 6;
    assert!(fraction(&|x, y| is_same(&nearly, x, y)) > 0.99);
    // The second half covers three quarters, and would change a quarter if it went under the first.
    assert!(fraction(&|x, y| !is_same(&begun, x, y)) > 0.45);
}
