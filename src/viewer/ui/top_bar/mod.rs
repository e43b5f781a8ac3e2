//! The top bar: the menus on the left, and the toolbar for viewpoint, overlay and cut on the right.
//!
//! This folder may use `actions` and `widgets`.

pub mod menus;
pub mod toolbar;
