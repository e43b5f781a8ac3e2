//! Solvers, and tools for lists of parameters. It uses only `primitives`.
//!
//! | Problem | Use |
//! |---|---|
//! | A banded linear system that is already assembled | [`solve_banded`], or [`solve_tridiagonal`] if it is not symmetric |
//! | Linear least squares with local equations | [`NormalEquations`] |
//! | A small dense linear system | nalgebra's decompositions |
//! | Nonlinear least squares | [`minimise`], on a [`LeastSquares`] problem |
//! | A root of one unknown, between two bounds | [`find_root`] |
//! | A root of two unknowns, from a near start | [`Newton`] |
//! | A cubic spline on equal steps, with no system at all | [`uniform`] |
//!
//! Projection on a curve or a surface keeps its own Newton iteration: it uses second derivatives, and runs in the
//! innermost loop of the fits.

mod banded;
mod gauss_newton;
mod normal_equations;
mod root;
mod sorted_lookup;
pub mod spacing;
pub mod uniform;

pub use banded::{solve_banded, solve_tridiagonal};
pub use gauss_newton::{Damping, LeastSquares, Progress, minimise};
pub use normal_equations::NormalEquations;
pub use root::{Newton, find_root};
pub use sorted_lookup::SortedLookup;
