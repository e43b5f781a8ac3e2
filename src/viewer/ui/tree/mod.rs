//! The left panel: the tree of parts and layers, and the settings of the view and of figures.
//!
//! Its controls change how the model is shown, never the model itself. This folder may use `actions`, `widgets` and
//! `theme`.

pub mod display_options;
pub mod figure;
pub mod layer_controls;
pub mod layers;
pub mod named_views;
pub mod parts;
