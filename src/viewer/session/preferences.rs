//! What the window remembers between runs. Losing it harms no work, so a file that cannot be read or written is no error.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::output;
use crate::read::Files;

const MAX_RECENT: usize = 8;
const FILE_NAME: &str = "window.ron";

/// The window's settings, as they are stored in the user's configuration folder. Field names are the file's keys.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// Whether the theme is dark. With `None`, the desktop decides.
    pub dark: Option<bool>,
    /// The recent files, with the latest first. Each entry holds the files that were opened together.
    pub recent: Vec<Vec<PathBuf>>,
}

impl Preferences {
    /// Reads the stored settings, or gives the defaults if that fails.
    pub fn stored() -> Self {
        let read = || ron::from_str(&std::fs::read_to_string(folder()?.join(FILE_NAME)).ok()?).ok();
        read().unwrap_or_default()
    }

    /// Applies `edit` to the stored settings, which another window may have changed, and takes over the result.
    ///
    /// If they cannot be written, the edit applies to this window alone.
    pub fn change(&mut self, edit: impl Fn(&mut Self)) {
        let mut stored = Self::stored();
        edit(&mut stored);
        if stored.store().is_some() { *self = stored } else { edit(self) }
    }

    /// Puts files that were opened together at the top of the recent ones. Built-in examples are not listed.
    pub fn add_recent(&mut self, paths: &[PathBuf]) {
        // RON can store only paths that are valid Unicode.
        let storable = |path: &PathBuf| {
            std::path::absolute(path).ok().filter(|absolute| absolute.to_str().is_some() && !Files::is_embedded(path))
        };
        let Some(opened) = paths.iter().map(storable).collect::<Option<Vec<_>>>() else { return };
        self.change(|preferences| {
            preferences.recent.retain(|other| *other != opened);
            preferences.recent.insert(0, opened.clone());
            preferences.recent.truncate(MAX_RECENT);
        });
    }

    /// Writes the settings. Returns `None` if that fails.
    fn store(&self) -> Option<()> {
        let folder = folder()?;
        let text = ron::ser::to_string_pretty(self, Default::default()).ok()?;
        output::make_folder(&folder).ok()?;
        output::write(&folder.join(FILE_NAME), text.as_bytes()).ok()
    }
}

fn folder() -> Option<PathBuf> {
    Some(directories::BaseDirs::new()?.config_dir().join("loftwind"))
}
