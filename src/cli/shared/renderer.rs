//! The renderer of the commands that draw, or an error in a build without the viewer.

#[cfg(not(feature = "viewer"))]
use crate::error::{Error, Result};
use crate::figure::Renderer;
use crate::model::Model;
#[cfg(feature = "viewer")]
pub use crate::viewer::while_driver_loads;

/// The error of a command that needs the viewer.
#[cfg(not(feature = "viewer"))]
pub fn no_viewer() -> Error {
    Error::new("this build of Loftwind cannot draw", "Build it with its default features.")
}

/// Runs `work`. Without the viewer there is no graphics driver to load meanwhile.
#[cfg(not(feature = "viewer"))]
pub fn while_driver_loads<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// The renderer that draws figures of `model` with no window.
#[cfg(feature = "viewer")]
pub fn renderer(model: &Model) -> impl Renderer {
    crate::viewer::OffscreenRenderer::new(model)
}

/// A renderer that fails when it is asked to draw, so that line drawings can still be written.
#[cfg(not(feature = "viewer"))]
pub fn renderer(_: &Model) -> impl Renderer {
    struct Missing;
    impl Renderer for Missing {
        fn png(&mut self, _: &crate::figure::Page) -> Result<Vec<u8>> {
            Err(no_viewer())
        }
    }
    Missing
}
