//! When the viewer's systems run.

use bevy::asset::AssetEventSystems;
use bevy::camera::CameraUpdateSystems;
use bevy::camera::visibility::VisibilitySystems;
use bevy::prelude::*;

/// The order of the work in `PostUpdate`. It follows the panels, so a change shows in the frame that made it.
#[derive(SystemSet, Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ViewerSystems {
    Load,
    Build,
    /// A built part gets its surfaces, or its volume.
    Show,
    Tessellate,
    Dress,
    Aim,
}

pub fn order(app: &mut App) {
    use ViewerSystems::{Aim, Build, Dress, Load, Show, Tessellate};
    let sets = (Load, Build, Show, Tessellate, Dress, Aim)
        .chain()
        .before(TransformSystems::Propagate)
        .before(CameraUpdateSystems);
    app.configure_sets(
        PostUpdate,
        sets.before(AssetEventSystems)
            .before(VisibilitySystems::CalculateBounds)
            .before(VisibilitySystems::VisibilityPropagate),
    );
}
