//! TODO

mod banded;
mod gauss_newton;
mod normal_equations;
mod root;
mod sorted_lookup;
pub mod spacing;
pub mod uniform;

pub use banded::solve_banded;
pub use gauss_newton::{Damping, LeastSquares, Progress, minimise};
pub use normal_equations::NormalEquations;
pub use root::{Newton, find_root};
pub use sorted_lookup::SortedLookup;
