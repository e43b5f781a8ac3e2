//! The plugin that shows whole parts.

use bevy::prelude::*;

use super::materials::{self, SurfaceMaterialPlugin};
use super::{bands, capture, decorations, gather, layers, readiness, substitute};
use crate::viewer::meshing::{PartPlugin, SplineSurfacePlugin, volume};

/// Builds, meshes and draws parts as the view in `SceneDisplay` says, with overlays, lines, cuts and layers.
///
/// It adds [`SplineSurfacePlugin`] and [`SurfaceMaterialPlugin`] itself, and spawns no camera but those of captures.
pub struct SceneDisplayPlugin;

impl Plugin for SceneDisplayPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins((
            SplineSurfacePlugin,
            PartPlugin,
            SurfaceMaterialPlugin,
            volume::plugin,
            materials::layers::plugin,
            gather::plugin,
            substitute::plugin,
            layers::plugin,
            bands::plugin,
            decorations::plugin,
            readiness::plugin,
            capture::plugin,
        ));
    }
}
