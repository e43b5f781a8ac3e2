//! The surfaces between the plies of a laminated blade.
//!
//! Every interface has its control points on the same chords across the blade's thickness, and in order along them, so
//! no two interfaces can cross.

use rayon::prelude::*;

use crate::error::Result;
use crate::geometry::{Knots, Surface};
use crate::model::Laminate;

/// The number of corrections that bring a face onto the ends of the chords.
const FACE_CORRECTIONS: usize = 3;

/// The interfaces from the pressure face to the suction face. The laminate's chords stand at the Greville abscissae of
/// the knots `u` and `v`.
pub fn interfaces(laminate: &Laminate, u: Knots, v: Knots) -> Result<Vec<Surface>> {
    let chords = &laminate.chords;
    let faces = [face(laminate, 0, u.clone(), v.clone())?, face(laminate, 1, u, v)?];
    let half_ramps: Vec<f64> = (0..chords.len()).map(|k| half_ramp(laminate, k)).collect();
    let interface = |index: usize| {
        let per_side = laminate.plies_per_side;
        let (side, ply) = if index <= per_side { (0, index) } else { (1, 2 * per_side + 1 - index) };
        let control_point = |k: usize| {
            let plies = stacked_plies(ply, chords[k].half_thickness / laminate.ply_thickness, half_ramps[k]);
            faces[0].control()[k].lerp(&faces[1].control()[k], chords[k].fraction(side, plies * laminate.ply_thickness))
        };
        Ok(faces[0].with_control((0..chords.len()).map(control_point).collect())?)
    };
    (0..2 * laminate.core()).into_par_iter().map(interface).collect()
}

/// The face through one end of every chord, by progressive iterative approximation: each control point is moved by the
/// error at its chord.
fn face(laminate: &Laminate, side: usize, u: Knots, v: Knots) -> Result<Surface> {
    let chords = &laminate.chords;
    let mut face = Surface::new(u, v, chords.iter().map(|chord| chord.ends[side]).collect())?;
    for _ in 0..FACE_CORRECTIONS {
        let mut control = Vec::new();
        face.for_each_jet(&laminate.us, &laminate.vs, |_, jet| {
            control.push(face.control()[control.len()] + (chords[control.len()].ends[side] - jet.point))
        });
        face = face.with_control(control)?;
    }
    Ok(face)
}

/// Half the change of depth, in plies, over which a ply tapers out at chord `k`.
///
/// A ply ends over about one cell of the grid, since an abrupt end would make its outline follow the grid's lines.
fn half_ramp(laminate: &Laminate, k: usize) -> f64 {
    let chords = &laminate.chords;
    let width = laminate.us.len();
    let neighbours = [
        k.saturating_sub(width),
        k + width,
        k - usize::from(!k.is_multiple_of(width)),
        k + usize::from(!(k + 1).is_multiple_of(width)),
    ];
    let change = neighbours
        .iter()
        .filter_map(|&other| chords.get(other))
        .map(|other| (other.half_thickness - chords[k].half_thickness).abs())
        .fold(0.0, f64::max);
    (change / (2.0 * laminate.ply_thickness)).clamp(1e-6, 0.25)
}

/// The depth, in plies, of the inner surface of ply number `ply`, where there is `room` for so many plies above the
/// mid-surface.
///
/// The last ply that fits in part is clipped at the mid-surface if more than half of it fits, and dropped otherwise.
fn stacked_plies(ply: usize, room: f64, half_ramp: f64) -> f64 {
    if room >= ply as f64 {
        return ply as f64;
    }
    // The ramp is centred so that the last ply has the volume that an abrupt end would give it.
    let centre = (0.25 - half_ramp * half_ramp / 3.0).sqrt();
    let presence = ((room.fract() - centre) / (2.0 * half_ramp) + 0.5).clamp(0.0, 1.0);
    room.floor() + presence * room.fract()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_taper_keeps_the_volume_of_an_abrupt_end() {
        // On a wedge, a ply that is clipped from a room of 0.5 to 1 has the volume 3/8.
        for half_ramp in [1e-6, 0.1, 0.25] {
            let volume: f64 = (0..1000).map(|k| stacked_plies(1, (f64::from(k) + 0.5) / 1e3, half_ramp) / 1e3).sum();
            assert!((volume - 0.375).abs() < 1e-6);
        }
    }

    #[test]
    fn interfaces_stay_in_order_and_above_the_mid_surface() {
        for room in (0..400).map(|k| f64::from(k) / 100.0) {
            let depths = [0, 1, 2, 3, 4].map(|ply| stacked_plies(ply, room, 0.2));
            assert!(depths.is_sorted() && depths[4] <= room);
        }
    }
}
