//! Rows and groups of controls that several kinds of part share. They may use `part_panel`, but no kind's panel.

pub mod laminate;
pub mod layers;
pub mod mandrel_shape;
pub mod rows;
pub mod sections;
pub mod tape;
