//! What all the materials have in common.

use bevy::asset::{Asset, Assets, Handle};
use bevy::mesh::{MeshVertexAttribute, MeshVertexBufferLayoutRef};
use bevy::render::render_resource::{RenderPipelineDescriptor, SpecializedMeshPipelineError};

/// Changes a material only if it differs, since any change sends it to the GPU again.
pub fn set_if_changed<M: Asset + PartialEq>(materials: &mut Assets<M>, handle: &Handle<M>, wanted: M) {
    if materials.get(handle) != Some(&wanted)
        && let Some(mut material) = materials.get_mut(handle)
    {
        *material = wanted;
    }
}

/// Gives the attributes to the shader at the locations 0, 1, 2 and so on.
///
/// Only the coarse level of detail is drawn without multisampling, so a shader then gets `COARSE` defined.
pub fn specialise(
    descriptor: &mut RenderPipelineDescriptor,
    layout: &MeshVertexBufferLayoutRef,
    attributes: &[MeshVertexAttribute],
) -> Result<(), SpecializedMeshPipelineError> {
    let located: Vec<_> =
        attributes.iter().zip(0..).map(|(attribute, location)| attribute.at_shader_location(location)).collect();
    descriptor.vertex.buffers = vec![layout.0.get_layout(&located)?];
    if descriptor.multisample.count == 1 {
        descriptor.vertex.shader_defs.push("COARSE".into());
        descriptor.fragment.iter_mut().for_each(|fragment| fragment.shader_defs.push("COARSE".into()));
    }
    Ok(())
}

/// Implements Bevy's `Material` with one shader for both stages, no prepass and no shadows.
///
/// It takes the type, the shader, functions that give the alpha mode and the culled side, and the vertex attributes.
macro_rules! impl_material {
    ($material:ty, $shader:expr, $alpha:expr, $culled:expr, $attributes:expr) => {
        impl bevy::pbr::Material for $material {
            fn vertex_shader() -> bevy::shader::ShaderRef {
                $shader.into()
            }

            fn fragment_shader() -> bevy::shader::ShaderRef {
                $shader.into()
            }

            fn alpha_mode(&self) -> AlphaMode {
                $alpha(self)
            }

            fn enable_prepass() -> bool {
                false
            }

            fn enable_shadows() -> bool {
                false
            }

            fn specialize(
                _: &bevy::pbr::MaterialPipeline,
                descriptor: &mut bevy::render::render_resource::RenderPipelineDescriptor,
                layout: &bevy::mesh::MeshVertexBufferLayoutRef,
                key: bevy::pbr::MaterialPipelineKey<Self>,
            ) -> Result<(), bevy::render::render_resource::SpecializedMeshPipelineError> {
                descriptor.primitive.cull_mode = $culled(key.bind_group_data);
                $crate::viewer::render::materials::pipeline::specialise(descriptor, layout, &$attributes)
            }
        }
    };
}

pub(crate) use impl_material;
