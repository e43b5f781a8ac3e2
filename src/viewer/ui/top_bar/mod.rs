//! TODO

pub mod menus;
pub mod toolbar;

pub use menus::recent_files;
