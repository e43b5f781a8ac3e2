//! The 3D view in the middle of the window: the picture, the mouse that moves it, what lies under the cursor, and the
//! playback of a winding. It uses the renderer and the shared widgets, and never asks for a part's kind.

mod hover;
pub mod playback;
pub mod readout;
pub mod scene_view;
