//! What the description of every kind of part can do: say which files it reads, and build the part.

use super::context::BuildContext;
use super::inputs::{Inputs, ReadAs};
use crate::error::Result;
use crate::model::{Finding, Part};

/// The description of a part, as a scene holds it.
///
/// A scene calls the methods in this order: [`files_mut`](Self::files_mut) to learn what to read,
/// [`prepare`](Self::prepare) once that is read, and [`build`](Self::build), which may run on another thread.
pub trait PartBuilder {
    /// The name that the user gave the part. It is empty if there is none.
    fn name_mut(&mut self) -> &mut String;

    /// The path of each file that the description names, as written, with how that file is to be read.
    ///
    /// The paths can be changed, since saving a scene in another folder rewrites them.
    fn files_mut(&mut self) -> Vec<(&mut String, ReadAs)>;

    /// Checks the description against its files and completes it from them. This must be quick.
    ///
    /// A choice that the files leave open is reported in `findings`.
    fn prepare(&mut self, _inputs: &mut Inputs, _findings: &mut Vec<Finding>) -> Result<()> {
        Ok(())
    }

    /// The name of the part if the user gave none.
    fn default_name(&self, inputs: &Inputs) -> String;

    /// Builds the part. It reads no file, so equal descriptions and equal inputs give equal parts.
    fn build(&self, name: &str, inputs: &Inputs, context: &BuildContext) -> Result<Part>;
}
