//! What all the materials have in common.

use bevy::mesh::{MeshVertexAttribute, MeshVertexBufferLayoutRef};
use bevy::render::render_resource::{RenderPipelineDescriptor, SpecializedMeshPipelineError};

/// A picture with one sample in each pixel is a draft, for which a shader may have a cheaper way.
pub fn lay_out(
    descriptor: &mut RenderPipelineDescriptor,
    layout: &MeshVertexBufferLayoutRef,
    attributes: &[MeshVertexAttribute],
) -> Result<(), SpecializedMeshPipelineError> {
    let located: Vec<_> =
        attributes.iter().zip(0..).map(|(attribute, location)| attribute.at_shader_location(location)).collect();
    descriptor.vertex.buffers = vec![layout.0.get_layout(&located)?];
    if descriptor.multisample.count == 1 {
        descriptor.vertex.shader_defs.push("DRAFT".into());
        descriptor.fragment.iter_mut().for_each(|display| display.shader_defs.push("DRAFT".into()));
    }
    Ok(())
}

/// One shader for both stages, with no prepass and no shadows.
macro_rules! material {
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
                $crate::viewer::render::materials::pipeline::lay_out(descriptor, layout, &$attributes)
            }
        }
    };
}

pub(crate) use material;
