//! A blade fitted to points that lie near its surface, after Pavlov and Skorospelov. It uses `parts::common`, and
//! `parts::blade` for the row.
//!
//! `spec` describes the blade, `builder` reads its file, and `build` runs these steps in order:
//!
//! 1. `input` sorts the point sets into the four boundaries of each side (`boundary`). For a side that comes as a bare
//!    cloud, `outline` and `quadrilateral` find them.
//! 2. `side` fits each side: its boundary arcs (`arc`), a Coons patch on them (`coons`), and a finer `correction`. The
//!    first two iterate with `descent`, and `outliers` says which points to leave out.
//! 3. `closure` joins the two sides into one closed surface.

mod arc;
mod boundary;
mod build;
mod builder;
mod closure;
mod coons;
mod correction;
mod descent;
mod input;
mod outliers;
mod outline;
mod quadrilateral;
mod side;
mod spec;

pub use build::build;
pub use spec::FittedSpec;
