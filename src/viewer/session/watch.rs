//! Noticing that a file has changed on disk.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::time::{Duration, SystemTime};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

/// A program writes a file in several steps; it counts as changed once it has been still for this long.
const DEBOUNCE: Duration = Duration::from_millis(120);

/// Watches some files for changes, until it is dropped.
pub struct FileWatch {
    /// The files that are watched, as they were named.
    pub files: Vec<PathBuf>,
    has_changed: Arc<AtomicBool>,
    _watcher: RecommendedWatcher,
}

impl FileWatch {
    /// Starts watching `files`, which need not exist yet. `wake` is called from another thread after each change.
    ///
    /// Their folders are watched, since editors save by replacing a file. A file that was written after `read_at` counts
    /// as changed already.
    pub fn new(files: Vec<PathBuf>, read_at: SystemTime, wake: impl Fn() + Send + 'static) -> notify::Result<Self> {
        // Events name canonical paths. A symbolic link is watched both where it stands and where it points.
        let in_canonical_folder =
            |file: &PathBuf| Some(Path::new(".").join(file.parent()?).canonicalize().ok()?.join(file.file_name()?));
        let canonical: BTreeSet<PathBuf> =
            files.iter().flat_map(|file| [in_canonical_folder(file), file.canonicalize().ok()]).flatten().collect();
        let folders: BTreeSet<PathBuf> = canonical.iter().filter_map(|file| Some(file.parent()?.to_owned())).collect();
        let (sender, changes) = mpsc::channel();
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if event
                .is_ok_and(|event| !event.kind.is_access() && event.paths.iter().any(|path| canonical.contains(path)))
            {
                let _ = sender.send(());
            }
        })?;
        folders.iter().try_for_each(|folder| watcher.watch(folder, RecursiveMode::NonRecursive))?;
        let is_newer =
            |file: &PathBuf| file.metadata().and_then(|metadata| metadata.modified()).is_ok_and(|time| time > read_at);
        let has_changed = Arc::new(AtomicBool::new(files.iter().any(is_newer)));
        let flag = has_changed.clone();
        std::thread::spawn(move || {
            while changes.recv().is_ok() {
                while changes.recv_timeout(DEBOUNCE).is_ok() {}
                flag.store(true, Ordering::Release);
                wake();
            }
        });
        Ok(Self { files, has_changed, _watcher: watcher })
    }

    /// Whether a file has changed since this was last called.
    pub fn take_change(&self) -> bool {
        self.has_changed.swap(false, Ordering::AcqRel)
    }
}
