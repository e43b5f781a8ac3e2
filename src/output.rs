//! Writing files so that a failure never harms one that exists.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Place, Result};

/// Writes a file atomically: the bytes go to a temporary file beside `path`, which is then renamed.
///
/// A device or a pipe is written to directly, and never replaced.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let attempt = || {
        let target = writable_target(path)?;
        let old = target.metadata().ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return std::fs::OpenOptions::new().write(true).open(&target)?.write_all(bytes);
        }
        // Made as any other file is, so that it gets the user's usual permissions.
        let mut file = tempfile::Builder::new()
            .prefix(".loftwind")
            .make_in(folder_of(&target), |path| std::fs::File::create_new(path))?;
        file.write_all(bytes)?;
        // Some file systems report a full disk only now.
        file.as_file().sync_data().or_else(|error| {
            if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput) { Ok(()) } else { Err(error) }
        })?;
        old.map_or(Ok(()), |old| file.as_file().set_permissions(old.permissions()))?;
        file.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| write_error(path, &error))
}

/// Makes a folder, with its parents, unless it exists.
pub fn make_folder(path: &Path) -> Result<()> {
    std::fs::create_dir_all(path).map_err(|error| {
        Place::file(path.display()).error(
            format!("the folder cannot be made: {}", error.kind()),
            "Choose another name, or a place where you may write.",
        )
    })
}

/// Refuses an output that is one of the `inputs`, or that plainly cannot be written.
///
/// It takes no time, so it should come before long work.
pub fn check(output: &Path, inputs: &[PathBuf]) -> Result<()> {
    let target = writable_target(output).map_err(|error| write_error(output, &error))?;
    if inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == target)) {
        return Err(Place::file(output.display())
            .error("this file is an input, and writing would destroy it", "Choose another name for the output."));
    }
    Ok(())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The file that `path` leads to, so that writing through a link does not replace the link. Fails if that file cannot
/// be written.
fn writable_target(path: &Path) -> std::io::Result<PathBuf> {
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    match target.metadata() {
        Ok(old) if old.is_dir() => Err(ErrorKind::IsADirectory.into()),
        // Renaming would succeed in spite of the protection, so it is checked here.
        Ok(old) if old.permissions().readonly() => Err(ErrorKind::PermissionDenied.into()),
        Err(_) if !folder_of(&target).is_dir() => Err(ErrorKind::NotFound.into()),
        _ => Ok(target),
    }
}

/// An error of the system, as a cause and a remedy for the user.
fn write_error(path: &Path, error: &std::io::Error) -> Error {
    let (cause, remedy) = match error.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
            ("there is no room for it".into(), "Make room on the disk, or write it elsewhere.")
        }
        ErrorKind::NotFound => ("its folder does not exist".into(), "Make the folder, or correct the path."),
        ErrorKind::IsADirectory => ("a folder has that name".into(), "Choose another name."),
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => (
            "it or its folder is read-only".into(),
            "Allow writing, close any program that locks it, or write it elsewhere.",
        ),
        other => (other.to_string(), "Choose another name or folder."),
    };
    Place::file(path.display()).error(format!("the file cannot be written: {cause}"), remedy)
}
