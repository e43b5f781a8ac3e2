//! What all parts made of layers share, whether the layers have a stated thickness or are made of tape.
//!
//! `naming` has the names and messages of layers, and `angles` their fibre angles. `normals` offsets a surface to make
//! the interfaces between layers, and `folds` finds where such an offset has folded. These use nothing else of the
//! parts.

mod angles;
mod folds;
mod naming;
mod normals;

pub use angles::Angles;
pub use folds::{ROUNDING, first_fold};
pub use naming::{in_layer, layer_name, suspect_density};
pub use normals::{NormalField, offset_nodes};
