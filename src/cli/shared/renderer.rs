//! The renderer of the commands that draw, or an error in a build without the viewer.

#[cfg(not(feature = "viewer"))]
use crate::error::{Error, Result};
use crate::figure::Renderer;
use crate::model::Model;
#[cfg(feature = "viewer")]
pub use crate::viewer::while_driver_loads;

#[cfg(not(feature = "viewer"))]
pub fn no_viewer() -> Error {
    Error::new("this build of Loftwind cannot draw", "Build it with its default features.")
}

#[cfg(not(feature = "viewer"))]
pub fn while_driver_loads<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[cfg(feature = "viewer")]
pub fn renderer(model: &Model) -> impl Renderer {
    crate::viewer::OffscreenRenderer::new(model)
}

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
