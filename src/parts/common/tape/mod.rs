//! What wound and laid parts share: layers that are made of tape.
//!
//! `spec` describes the tape. `substrate` is the surface under it, as a grid of heights over the mandrel, and
//! `build_up` adds one layer's tape to those heights. `stability` works out slippage and bridging, and `layer` turns
//! the finished layers into a part. These use `common::checks` and `common::layers`.

mod build_up;
mod layer;
mod spec;
mod stability;
mod substrate;

pub use layer::{MAX_POINTS, TapeLayer, assemble, check_layer_count, check_width, locate};
pub use spec::{Band, TapeSpec};
pub use stability::{MIN_CURVATURE_FRACTION, compute_stability};
pub use substrate::{Substrate, Topology, extent, with_even_nodes};
