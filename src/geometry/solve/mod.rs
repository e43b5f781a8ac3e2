//! TODO

mod banded;
mod root;
mod sorted_lookup;
pub mod spacing;
pub mod uniform;

pub use banded::{solve_banded, solve_wide};
pub use root::find_root;
pub use sorted_lookup::SortedLookup;
