//! What the kinds of part share. It uses none of them.
//!
//! The files here are the contract between a scene and a kind: the trait that builds a part (`builder`), the files that
//! it gets (`inputs`), progress and cancellation (`context`), and range checks of its numbers (`checks`).
//!
//! The folders are steps that several kinds take: making surfaces from sections or a meridian (`surfaces`), stacking
//! layers on a surface (`layers`), and making such layers of tape (`tape`).

mod builder;
mod checks;
mod context;
mod inputs;
pub mod layers;
pub mod surfaces;
pub mod tape;

pub use builder::PartBuilder;
pub use checks::{checked, finite, not_negative, positive};
pub use context::BuildContext;
pub use inputs::{FileList, Inputs, ReadAs, Tables};
pub use surfaces::revolve;
pub use tape::TapeSpec;
