//! Starting Bevy quietly and quickly, and only where it can run.

use std::sync::LazyLock;

use bevy::app::PluginGroupBuilder;
use bevy::light::cluster::GlobalClusterSettings;
use bevy::log::LogPlugin;
use bevy::pbr::PbrPlugin;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::settings::WgpuSettings;

use crate::error::Error;

/// The environment variable that turns on Bevy's log.
pub const LOG_VARIABLE: &str = "LOFTWIND_LOG";

/// The graphics adapter, which is looked for once. Dropping it would unload the drivers that Bevy is about to load.
fn driver() -> Option<&'static wgpu::Adapter> {
    static FOUND: LazyLock<Option<wgpu::Adapter>> = LazyLock::new(|| {
        let settings = WgpuSettings::default();
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
            backends: settings.backends.unwrap_or_default(),
            flags: settings.instance_flags,
            ..wgpu::InstanceDescriptor::new_without_display_handle()
        });
        let options = wgpu::RequestAdapterOptions { power_preference: settings.power_preference, ..default() };
        bevy::tasks::block_on(instance.request_adapter(&options)).ok()
    });
    FOUND.as_ref()
}

/// Does `work` while another thread loads the graphics driver, so that the first picture comes sooner.
pub fn while_driver_loads<T>(work: impl FnOnce() -> T) -> T {
    std::thread::scope(|scope| {
        scope.spawn(driver);
        work()
    })
}

/// Bevy's default plugins, without what the shaders do not use. With no graphics driver it is an error, and no panic.
pub fn plugins(window: WindowPlugin) -> Result<PluginGroupBuilder, Error> {
    let Some(driver) = driver() else {
        let remedy = "Install your graphics card's driver. On Debian or Ubuntu, `sudo apt install mesa-vulkan-drivers libvulkan1` needs no card.";
        return Err(Error::new("no graphics driver was found", remedy));
    };
    // Given storage textures, Bevy compiles some 25 compute pipelines that nothing here uses, for a third of a second.
    let limits = wgpu::Limits { max_storage_textures_per_shader_stage: 0, ..driver.limits() };
    let render_creation = WgpuSettings { constrained_limits: Some(limits), ..default() }.into();
    let plugins = DefaultPlugins
        .set(window)
        .set(RenderPlugin { render_creation, synchronous_pipeline_compilation: true, ..default() })
        .set(PbrPlugin { prepass_enabled: false, add_default_deferred_lighting_plugin: false, ..default() })
        .disable::<PipelinedRenderingPlugin>()
        .add(without_light_clusters);
    Ok(if std::env::var_os(LOG_VARIABLE).is_some() { plugins } else { plugins.disable::<LogPlugin>() })
}

/// The shaders use no lights, and compiling the clustering pipelines would slow the start.
fn without_light_clusters(app: &mut App) {
    app.add_systems(Startup, |mut settings: ResMut<GlobalClusterSettings>| settings.gpu_clustering = None);
}

/// The error for a picture that the driver never finished.
pub fn driver_failure() -> Error {
    Error::new(
        "the graphics driver failed to draw",
        format!("Try a smaller size, or update the driver. {LOG_VARIABLE}=1 shows what it said."),
    )
}
