//! Writing files so that a failure never harms one that exists.

use std::io::Write;
use std::path::{Path, PathBuf};

use crate::error::{Place, Result};

/// Writes beside `path` and then renames.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let attempt = || {
        // Writing through a link must not replace the link.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        // Made as any other file is, so that it gets the user's usual permissions.
        let mut file =
            tempfile::Builder::new().prefix(".loftwind").make_in(folder, |path| std::fs::File::create_new(path))?;
        file.write_all(bytes)?;
        if let Ok(old) = target.metadata() {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| {
        Place::file(path.display()).error(
            format!("the file cannot be written: {}", error.kind()),
            "Check that its folder exists, has room, and that you may write there.",
        )
    })
}

/// Refuses an output that is one of the files read.
pub fn check_is_not_input(output: &Path, inputs: &[PathBuf]) -> Result<()> {
    let Ok(own) = output.canonicalize() else { return Ok(()) };
    if inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == own)) {
        return Err(Place::file(output.display())
            .error("this file is an input, and writing would destroy it", "Choose another name for the output."));
    }
    Ok(())
}
