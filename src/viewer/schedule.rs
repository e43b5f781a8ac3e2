//! When the viewer's systems run.

use bevy::asset::AssetEventSystems;
use bevy::camera::CameraUpdateSystems;
use bevy::camera::visibility::VisibilitySystems;
use bevy::prelude::*;

/// The steps of the viewer's work in `PostUpdate`. They follow the panels, so a change shows in the frame that made it.
#[derive(SystemSet, Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ViewerSystems {
    /// Files that have been read become part entities.
    Load,
    /// Parts whose description has changed are built.
    Build,
    /// A built part gets its surfaces, or its volume.
    Show,
    /// Surfaces and volumes are meshed, and fields are sampled on them.
    Tessellate,
    /// Materials, layers, lines and cuts follow the view.
    Decorate,
    /// Cameras are aimed.
    Aim,
}

/// Puts the steps in order, before Bevy's own systems that use their results. It may be called more than once.
pub fn order(app: &mut App) {
    use ViewerSystems::{Aim, Build, Decorate, Load, Show, Tessellate};
    let sets = (Load, Build, Show, Tessellate, Decorate, Aim)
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
