//! What the window remembers between runs. Losing it harms no work, so a file that cannot be read or written is no error.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::output;
use crate::read::Files;

const MAX_RECENT: usize = 8;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// Without it, the desktop decides.
    pub dark: Option<bool>,
    /// The latest first. Each holds the files that were opened together.
    pub recent: Vec<Vec<PathBuf>>,
}

fn folder() -> Option<PathBuf> {
    Some(directories::BaseDirs::new()?.config_dir().join("loftwind"))
}

impl Preferences {
    pub fn stored() -> Self {
        let read = || ron::from_str(&std::fs::read_to_string(folder()?.join("window.ron")).ok()?).ok();
        read().unwrap_or_default()
    }

    /// Starts from what is stored, which another window may have changed.
    pub fn change(&mut self, edit: impl Fn(&mut Self)) {
        let mut stored = Self::stored();
        edit(&mut stored);
        let write = || {
            let folder = folder()?;
            output::make_folder(&folder).ok()?;
            output::write(
                &folder.join("window.ron"),
                ron::ser::to_string_pretty(&stored, Default::default()).ok()?.as_bytes(),
            )
            .ok()
        };
        if write().is_some() { *self = stored } else { edit(self) }
    }

    /// Examples are not listed.
    pub fn note_opened(&mut self, paths: &[PathBuf]) {
        let whole = |path: &PathBuf| {
            std::path::absolute(path).ok().filter(|whole| whole.to_str().is_some() && !Files::is_embedded(path))
        };
        let Some(opened) = paths.iter().map(whole).collect::<Option<Vec<_>>>() else { return };
        self.change(|own| {
            own.recent.retain(|other| *other != opened);
            own.recent.insert(0, opened.clone());
            own.recent.truncate(MAX_RECENT);
        });
    }
}
