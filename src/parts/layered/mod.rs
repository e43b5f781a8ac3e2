//! A body of layers whose thickness is given, either by numbers or by the surfaces between them.
//!
//! `layers` expands the scene's list into single layers. On a mandrel, `offset` makes their interfaces. Interfaces that
//! are given as points are matched to one another (`correspondence`), put on common knots (`interfaces`) and kept from
//! crossing (`crossing`). Of the other kinds this uses only `mandrel`.

mod builder;
mod correspondence;
mod crossing;
mod interfaces;
mod layers;
mod offset;
mod spec;

pub use super::common::layers::Angles;
pub use spec::{LayerSpec, LayeredSpec, Thickness};
