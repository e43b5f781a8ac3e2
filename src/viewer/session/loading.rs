//! The systems that read a session's files off the main thread, and bring the part entities up to date.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use bevy::prelude::*;
use rayon::prelude::*;

use super::editor::Editor;
use super::state::{LoadResult, Session, SessionUpdate};
use super::watch::FileWatch;
use crate::error::{Error, guarded};
use crate::model::Finding;
use crate::parts::BuildContext;
use crate::read::Files;
use crate::scene::{Document, Loader, Source};
use crate::viewer::job::{Job, Jobs};
use crate::viewer::meshing::{BuiltPart, PartBuildContext, PartIndex, PartSource};
use crate::viewer::render::SceneDisplay;
use crate::viewer::schedule::ViewerSystems;

/// A rebuild gets this long to finish before a newer edit replaces it. Otherwise a value that is dragged, and so changes
/// in every frame, would never be shown.
const REBUILD_GRACE: Duration = Duration::from_millis(300);

/// Keeps the part entities in step with the [`Session`]. Whatever fails, the last good model stays.
pub struct SessionPlugin;

impl Plugin for SessionPlugin {
    fn build(&self, app: &mut App) {
        app.init_resource::<Session>()
            .init_resource::<SceneDisplay>()
            .add_systems(PostUpdate, (finish_loading, start_loading).chain().in_set(ViewerSystems::Load));
    }
}

/// The work that one job does.
enum LoadRequest {
    /// Opens and builds these files, and reports its progress through the context.
    Open(Vec<PathBuf>, BuildContext),
    /// Reads the open document's files again.
    Reread(Vec<PathBuf>),
    /// Gathers the sources of an edited document's parts.
    Edit(Box<Document>),
}

impl LoadRequest {
    fn run(self, loader: &mut Loader) -> Result<SessionUpdate, Error> {
        match self {
            Self::Open(paths, progress) => open_and_build(loader, paths, progress),
            Self::Reread(paths) => Ok(SessionUpdate::Reread(Box::new(loader.open(&paths)?))),
            Self::Edit(document) => loader.sources(&document).map(SessionUpdate::Edited),
        }
    }
}

fn start_loading(mut session: ResMut<Session>, display: Res<SceneDisplay>, jobs: Jobs) {
    let Some(request) = next_request(&mut session, display.is_busy()) else { return };
    let mut loader = Loader::new(session.units);
    let began = SystemTime::now();
    let work = move || LoadResult { update: guarded(|| request.run(&mut loader)), files: loader.files, began };
    session.running = Some(jobs.start_at_once(work));
}

/// Decides what to load next. Opening replaces any running job, while a changed file or an edit waits for it to end.
fn next_request(session: &mut Session, is_rebuilding: bool) -> Option<LoadRequest> {
    session.has_waiting_edit = false;
    if let Some(paths) = session.to_open.take() {
        if session.running.is_some() {
            session.opening.superseded();
        }
        session.opening = BuildContext::default();
        return Some(LoadRequest::Open(paths, session.opening.clone()));
    }
    let editor = session.editor.as_ref().filter(|_| session.running.is_none())?;
    if session.watch.as_ref().is_some_and(FileWatch::take_change) {
        return Some(LoadRequest::Reread(editor.paths.clone()));
    }
    if session.submitted_scene.as_ref() == Some(&editor.document.scene) {
        return None;
    }
    if is_rebuilding && session.submitted_at.is_some_and(|time| time.elapsed() < REBUILD_GRACE) {
        session.has_waiting_edit = true;
        return None;
    }
    session.submitted_at = Some(Instant::now());
    session.submitted_scene = Some(editor.document.scene.clone());
    Some(LoadRequest::Edit(Box::new(editor.document.clone())))
}

fn open_and_build(loader: &mut Loader, paths: Vec<PathBuf>, progress: BuildContext) -> Result<SessionUpdate, Error> {
    let document = loader.open(&paths)?;
    let sources = loader.sources(&document)?;
    let build = |(index, source): (usize, &Source)| {
        let context = if index == sources.watched() { progress.clone() } else { BuildContext::default() };
        Ok((BuiltPart::from_source(Arc::new(source.clone()), &context)?, PartBuildContext(context)))
    };
    // The results are gathered before any is checked, so that the error is always that of the first faulty part.
    let results: Vec<Result<_, Error>> = sources.parts.par_iter().enumerate().map(build).collect();
    let built = results.into_iter().collect::<Result<_, _>>()?;
    Ok(SessionUpdate::Opened { editor: Box::new(Editor::new(document, paths)), sources, built })
}

type PartEntities<'w, 's> = Query<'w, 's, (Entity, &'static PartIndex, &'static mut PartSource)>;

fn finish_loading(
    mut commands: Commands,
    mut session: ResMut<Session>,
    mut display: ResMut<SceneDisplay>,
    mut parts: PartEntities,
    jobs: Jobs,
) {
    let Some(LoadResult { update, files, began }) = session.running.as_ref().and_then(Job::take) else { return };
    session.running = None;
    session.failure = None;
    // A job may read only some of a document's files, so those watched before stay watched until another is opened.
    let mut watched: Vec<PathBuf> = session.watch.iter().flat_map(|watch| watch.files.clone()).collect();
    match update {
        Ok(SessionUpdate::Opened { editor, sources, built }) => {
            parts.iter().for_each(|(entity, ..)| commands.entity(entity).despawn());
            for (index, (source, built)) in sources.parts.into_iter().zip(built).enumerate() {
                commands.spawn((PartIndex(index), PartSource(Arc::new(source)), built));
            }
            display.view = editor.document.scene.view.clone();
            display.units = sources.units;
            session.findings = sources.findings;
            session.submitted_scene = Some(editor.document.scene.clone());
            session.editor = Some(*editor);
            session.inputs = input_files(&session, &files);
            session.opened_count += 1;
            watched.clear();
        }
        Ok(SessionUpdate::Reread(document)) => {
            if let Some(view) = session.editor.as_mut().and_then(|editor| editor.reread(*document)) {
                display.view = view;
            }
            // A data file may have changed though the scene has not, so the sources are gathered again in any case.
            session.submitted_scene = None;
        }
        Ok(SessionUpdate::Edited(sources)) => {
            if display.units != sources.units {
                display.units = sources.units;
                display.view.focus = None;
            }
            display.is_busy = true;
            session.findings = sources.findings;
            session.inputs = input_files(&session, &files);
            update_parts(&mut commands, &mut parts, sources.parts);
        }
        Err(error) => session.failure = Some(error),
    }
    watched.extend(files.disk_paths);
    watch_files(&mut session, watched, began, &jobs);
}

/// Gives each part entity its new source, and spawns or despawns entities to match. Only changed sources are rebuilt.
fn update_parts(commands: &mut Commands, parts: &mut PartEntities, sources: Vec<Source>) {
    let mut unassigned: Vec<Option<PartSource>> =
        sources.into_iter().map(|source| Some(PartSource(Arc::new(source)))).collect();
    for (entity, index, mut present) in parts {
        match unassigned.get_mut(index.0).and_then(Option::take) {
            Some(source) => _ = present.set_if_neq(source),
            None => commands.entity(entity).despawn(),
        }
    }
    commands.spawn_batch(
        unassigned.into_iter().enumerate().filter_map(|(index, source)| Some((PartIndex(index), source?))),
    );
}

/// The scene's file if there is one, followed by the data files that were read.
fn input_files(session: &Session, read: &Files) -> Vec<PathBuf> {
    let scene_file = session.editor.as_ref().and_then(|editor| editor.document.path.as_ref());
    let data_files = read.all().into_iter().filter(|path| Some(path) != scene_file);
    scene_file.cloned().into_iter().chain(data_files).collect()
}

/// Watches these files and the scene's own, unless exactly those are watched already.
fn watch_files(session: &mut Session, mut files: Vec<PathBuf>, read_at: SystemTime, jobs: &Jobs) {
    files.extend(session.editor.iter().filter_map(|editor| editor.document.own_file()).map(PathBuf::from));
    files.sort();
    files.dedup();
    if session.watch.as_ref().is_some_and(|watch| watch.files == files) {
        return;
    }
    match FileWatch::new(files, read_at, jobs.waker()) {
        Ok(watch) => session.watch = Some(watch),
        Err(error) => {
            let text = format!("the files cannot be watched ({error}); open them again after a change");
            session.findings.push(Finding::assumption(text));
        }
    }
}
