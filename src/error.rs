//! The one error that users see: where, why, and what to do.

use std::fmt;

use crate::geometry::SplineError;
use crate::geometry::densify::DensifyError;

/// The result of anything that the user's input can make fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Where in the input an error lies.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Place {
    /// The file's name, as it is shown to the user.
    pub file: String,
    /// The line, counted from 1, if it is known.
    pub line: Option<usize>,
}

impl Place {
    /// A whole file.
    pub fn file(file: impl fmt::Display) -> Self {
        Self { file: file.to_string(), line: None }
    }

    /// A line of the same file.
    pub fn at_line(&self, line: usize) -> Self {
        Self { file: self.file.clone(), line: Some(line) }
    }

    /// An error at this place.
    pub fn error(&self, cause: impl Into<String>, remedy: impl Into<String>) -> Error {
        Error { place: Some(self.clone()), ..Error::new(cause, remedy) }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}, line {line}", self.file),
            None => f.write_str(&self.file),
        }
    }
}

/// Why something could not be done, and what the user can do about it.
///
/// It prints as the place and the cause on one line, and the remedy on the next.
#[derive(Debug, Clone, PartialEq)]
pub struct Error {
    /// The file and line at fault, if one is known.
    pub place: Option<Place>,
    /// What is wrong, with no capital letter at its start and no full stop.
    pub cause: String,
    /// What to do about it, as a whole sentence.
    pub remedy: String,
}

impl Error {
    /// An error with no place yet. [`or_at`](Self::or_at) adds one.
    pub fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { place: None, cause: cause.into(), remedy: remedy.into() }
    }

    /// Gives the error a place, unless it has one already.
    pub fn or_at(self, place: &Place) -> Self {
        Self { place: self.place.or_else(|| Some(place.clone())), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{place}: ")?;
        }
        write!(f, "{}\n  {}", self.cause, self.remedy)
    }
}

impl std::error::Error for Error {}

/// Turns a panic into an error, so that a fault in Loftwind costs no unsaved work.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        let cause = format!("Loftwind met a fault of its own: {}", message.unwrap_or("no cause is known"));
        Err(Error::new(cause, "Undo the last change, or save your work. Please report it, with the files."))
    })
}

impl From<DensifyError> for Error {
    fn from(error: DensifyError) -> Self {
        let remedy = match error {
            DensifyError::TooFew(_) => "Give more of them.".into(),
            DensifyError::Repeated(..) => "Remove one of them. For a corner there, mark the other as one.".into(),
            DensifyError::Reversal(_) => {
                "Put the points in order along the curve, or mark that one as a corner.".into()
            }
            DensifyError::NoSuchCorner(_) => "Count the points from 1.".into(),
            DensifyError::TooMany { steps } => format!("Give at most {steps} steps, or a larger tolerance."),
        };
        Self::new(error.to_string(), remedy)
    }
}

impl From<SplineError> for Error {
    fn from(error: SplineError) -> Self {
        Self::new(
            format!("no spline fits these points: {error}"),
            "Look for points that repeat or lie far from the rest.",
        )
    }
}
