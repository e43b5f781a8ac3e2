//! Where each layer is present. This is the one rule by which layers are drawn, picked and outlined.
//!
//! Each node has a *presence* for each layer, which is positive where the layer exists. It is interpolated linearly
//! over the triangles of the grid, so that a layer ends along a smooth contour and not along grid lines. The GPU gets
//! these same numbers with the nodes.

use super::layer_mesh::LayerMesh;

/// The presence of the mandrel, which never ends.
const EVERYWHERE: f64 = 1e9;

impl LayerMesh {
    /// The presence of layer `number` at a node, where 0 is the mandrel.
    ///
    /// It is the thickness above that at which the layer counts as ended, or for a ply the distance within its outline
    /// in ply thicknesses. For a laminate's core it is a depth in plies, which [`is_present`](Self::is_present) judges.
    pub fn presence(&self, number: usize, column: usize, row: usize) -> f64 {
        if number == 0 {
            return EVERYWHERE;
        }
        let Some(laminate) = &self.body.laminate else {
            return self.node_distance([number - 1, number], column, row) - self.coverage[number - 1].min_thickness;
        };
        let node = &self.plies[row * self.us.len() + column];
        let [depth, half_thickness] = [node.depth, node.half_thickness].map(|length| length / laminate.ply_thickness);
        // A ply's rank counts from 1 at the nearer face. It exists where at least half of it fits into the half-thickness
        // and, unless it lies on the face, where the plies above it have not already reached the mid-surface.
        match laminate.ply(number).map(|ply| ply.number as f64) {
            None => depth.max(((half_thickness + 0.5).floor() - 0.25).min(half_thickness)),
            Some(1.0) => half_thickness - 0.5,
            Some(rank) => (half_thickness + 0.5 - rank).min(depth + 1.0 - rank),
        }
    }

    /// The presence of a layer on a column, at a fractional row.
    pub fn presence_on_column(&self, number: usize, column: usize, row: f64) -> f64 {
        let below = (row as usize).min(self.last_row() - 1);
        let [low, high] = [below, below + 1].map(|row| self.presence(number, column, row));
        low + (high - low) * (row - below as f64)
    }

    /// Whether a layer exists where its interpolated presence has this value.
    ///
    /// A laminate's core lies under the last ply, and wherever less than half a ply is left between the others.
    /// `core_presence` in layers.wgsl is the same formula.
    pub fn is_present(&self, number: usize, presence: f64) -> bool {
        match self.body.laminate.as_ref().filter(|laminate| laminate.core() == number) {
            Some(laminate) => {
                ((presence + 0.25).rem_euclid(1.0) - 0.5).abs() < 0.25 || presence > laminate.plies_per_side as f64
            }
            None => presence > 0.0,
        }
    }

    /// Whether a layer exists at a fractional column and row. Cells are split from their first corner, as when drawn.
    pub fn has_layer_at(&self, number: usize, column: f64, row: f64) -> bool {
        let left = (column.ceil() as usize).saturating_sub(1);
        let below = (row as usize).min(self.last_row() - 1);
        let (across, along) = (column - left as f64, row - below as f64);
        let [first, last] = [0, 1].map(|step| self.presence(number, left + step, below + step));
        let third = if across > along {
            self.presence(number, left + 1, below)
        } else {
            self.presence(number, left, below + 1)
        };
        self.is_present(number, first + (third - first) * across.max(along) + (last - third) * across.min(along))
    }
}
