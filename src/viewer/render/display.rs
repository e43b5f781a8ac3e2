//! What is on show: the view, and the parts whose meshes are ready.

use std::sync::Arc;

use bevy::prelude::*;

use crate::figure::{Canvas, Composition, ShownPart};
use crate::model::{Face, Units};
use crate::scene::{Background, View};
use crate::viewer::meshing::{BuiltPart, Role, Tessellation, VolumeTessellation, VolumeValues};

/// The view that is drawn, and the parts that it is drawn of. Change `view` to change the picture.
#[derive(Resource, Debug, Default)]
pub struct SceneDisplay {
    /// What the picture shows, and from where.
    pub view: View,
    /// The model's units, for the legend and the scale bar.
    pub units: Units,
    /// The parts whose meshes are ready, in the order of the model.
    pub meshed_parts: Vec<MeshedPart>,
    /// It rises whenever a part or its mesh changes, but not when only the values of a field do.
    pub parts_version: u64,
    /// Whether a part is being built, meshed or sampled.
    pub is_busy: bool,
    /// It rises whenever a field has been sampled on a part, or on its coarse level.
    pub(super) values_version: u64,
    /// Whether a field is being sampled on a mesh that is already there.
    pub(super) is_sampling: bool,
    pub(super) coarse: CoarseParts,
    /// Whether the coarse levels are drawn in place of the parts.
    pub(super) draws_coarse: bool,
    /// Whether the background is dark whatever the view says, to suit a dark window.
    pub(super) is_dimmed: bool,
    cached: Option<CachedComposition>,
}

/// The coarse level of detail of each part.
#[derive(Debug, Default)]
pub(super) struct CoarseParts {
    pub meshed_parts: Vec<MeshedPart>,
    pub version: u64,
    pub is_busy: bool,
}

/// The latest composition, with all that it was made from but its canvas, which it holds itself.
#[derive(Debug)]
struct CachedComposition {
    inputs: (View, Units, [u64; 2]),
    composition: Arc<Composition>,
}

/// A part all of whose surfaces have meshes.
#[derive(Debug, Clone)]
pub struct MeshedPart {
    pub entity: Entity,
    /// What is shown, which is the part or its substitute.
    pub built: BuiltPart,
    /// The part itself, even if a substitute is shown.
    pub original: BuiltPart,
    /// The buffers of its layers, if it has any.
    pub volume: Option<VolumeTessellation>,
    /// The field that was last sampled on those layers.
    pub volume_values: Option<VolumeValues>,
    pub shown_part: ShownPart,
    /// The children that draw its faces, and then those that draw its hub and shroud.
    pub surfaces: Vec<MeshedSurface>,
}

/// One of a part's surfaces, with its mesh.
#[derive(Debug, Clone)]
pub struct MeshedSurface {
    pub entity: Entity,
    pub role: Role,
    pub mesh: Handle<Mesh>,
    pub tessellation: Tessellation,
    /// The spline face, or `None` for a triangle mesh.
    pub face: Option<Arc<Face>>,
}

/// What to draw in this frame: the parts, or while the view moves on a slow driver their coarse levels.
pub struct DrawList<'a> {
    pub meshed_parts: &'a [MeshedPart],
    /// The other level of detail, which must be hidden meanwhile.
    pub hidden_parts: &'a [MeshedPart],
    /// It rises whenever the geometry of `meshed_parts` changes.
    pub version: u64,
    pub view: View,
    pub composition: Arc<Composition>,
    pub is_coarse: bool,
}

/// All that a [`DrawList`] depends on. While it stays equal, entities and materials need no update.
#[derive(PartialEq)]
pub struct DrawListKey {
    versions: [u64; 3],
    is_coarse: bool,
    view: View,
}

impl SceneDisplay {
    /// A display that has no parts yet.
    pub fn new(view: View, units: Units) -> Self {
        Self { view, units, ..Self::default() }
    }

    /// Whether a part is being built, meshed or sampled, so that the picture is not yet final.
    pub fn is_busy(&self) -> bool {
        self.is_busy
    }

    /// The parts that the view does not hide.
    pub fn shown(&self) -> impl Iterator<Item = &MeshedPart> {
        self.meshed_parts.iter().filter(|meshed_part| self.view.shows(meshed_part.shown_part.index))
    }

    /// The view as it is drawn, which in a dark window has a dark background.
    pub fn drawn_view(&self) -> View {
        View { background: if self.is_dimmed { Background::Dark } else { self.view.background }, ..self.view.clone() }
    }

    /// The layout of the picture on a canvas. Asking again gives the same `Arc` until something changes.
    pub fn compose(&mut self, canvas: Canvas) -> Arc<Composition> {
        let inputs = (self.drawn_view(), self.units, [self.parts_version, self.values_version]);
        if let Some(cached) = &self.cached
            && cached.inputs == inputs
            && cached.composition.camera.canvas == canvas
        {
            return cached.composition.clone();
        }
        let shown_parts: Vec<ShownPart> = self.shown().map(|meshed_part| meshed_part.shown_part.clone()).collect();
        let composition = Arc::new(Composition::new(&shown_parts, self.units, &inputs.0, canvas));
        self.cached = Some(CachedComposition { inputs, composition: composition.clone() });
        composition
    }

    /// The composition on the latest canvas, for those of its contents that do not depend on the canvas.
    pub fn any_composition(&mut self) -> Arc<Composition> {
        let latest = self.cached.as_ref().map(|cached| cached.composition.camera.canvas);
        self.compose(latest.unwrap_or(Canvas::figure([800, 600])))
    }

    /// Makes the window draw again after a change that shows in neither the view nor the parts.
    pub fn ask_for_redraw(&mut self) {
        self.cached = None;
    }

    /// Whether every part has a coarse level that is up to date.
    pub(super) fn has_coarse_levels(&self) -> bool {
        let is_of_same_part =
            |(fine, coarse): (&MeshedPart, &MeshedPart)| Arc::ptr_eq(&fine.original.part, &coarse.original.part);
        !self.coarse.is_busy
            && self.meshed_parts.len() == self.coarse.meshed_parts.len()
            && self.meshed_parts.iter().zip(&self.coarse.meshed_parts).all(is_of_same_part)
    }

    /// What to draw in this frame. Coarse levels are drawn without lines, dots or finished bands.
    pub(super) fn draw_list(&mut self) -> DrawList<'_> {
        let composition = self.any_composition();
        if !self.draws_coarse {
            return DrawList {
                meshed_parts: &self.meshed_parts,
                hidden_parts: &self.coarse.meshed_parts,
                version: self.parts_version,
                view: self.drawn_view(),
                composition,
                is_coarse: false,
            };
        }
        let view = View {
            points: false,
            given_sections: false,
            sections: 0,
            hairs: false,
            scan_hairs: false,
            mesh: false,
            tape: false,
            ..self.drawn_view()
        };
        let shown_parts = self.coarse.meshed_parts.iter().map(|meshed_part| &meshed_part.shown_part);
        DrawList {
            meshed_parts: &self.coarse.meshed_parts,
            hidden_parts: &self.meshed_parts,
            version: self.coarse.version,
            composition: Arc::new(composition.with_layers_of(shown_parts, &view)),
            view,
            is_coarse: true,
        }
    }

    pub(super) fn draw_list_key(&self) -> DrawListKey {
        let versions = [self.parts_version, self.coarse.version, self.values_version];
        DrawListKey { versions, is_coarse: self.draws_coarse, view: self.drawn_view() }
    }
}
