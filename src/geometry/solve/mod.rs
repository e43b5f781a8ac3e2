//! TODO

mod banded;
mod normal_equations;
mod root;
mod sorted_lookup;
pub mod spacing;
pub mod uniform;

pub use banded::solve_banded;
pub use normal_equations::NormalEquations;
pub use root::find_root;
pub use sorted_lookup::SortedLookup;
