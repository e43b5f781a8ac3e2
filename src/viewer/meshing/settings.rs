//! What decides how surfaces and volumes are meshed and sampled.

use bevy::prelude::*;

use crate::analysis::fields::Sampler;
use crate::geometry::Point;
use crate::mesh::Quality;

/// The maximum distance between a mesh and its surface, as a fraction of the size. Changing it meshes everything again.
#[derive(Resource, Debug, Clone, Copy, PartialEq)]
pub struct MeshTolerance(
    /// The fraction, which is 1e-4 by default.
    pub f64,
);

impl Default for MeshTolerance {
    fn default() -> Self {
        Self(Quality::DEFAULT_TOLERANCE)
    }
}

/// The point of the model that lies at Bevy's origin. Keeping it near the model keeps single precision exact enough.
#[derive(Resource, Debug, Clone, Copy, Default, PartialEq)]
pub struct RenderOrigin(pub Point);

/// Marks the coarse copy of a part that is drawn while the view moves, and the surfaces of that copy.
#[derive(Component, Debug, Clone, Copy)]
pub struct CoarseLevel;

/// The field that is to be sampled on a part's surfaces and layers, if the overlay is one.
#[derive(Component, Debug, Clone, Default, PartialEq)]
pub struct OverlaySampler(pub Option<Sampler>);
