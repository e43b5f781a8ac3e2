//! From files to part entities: opening, following edits, and reloading when a file changes.

mod editor;
mod preferences;
mod watch;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use bevy::prelude::*;
use rayon::prelude::*;

use super::job::{Job, Jobs};
use super::meshing::{BuiltPart, PartBuildContext, PartIndex, PartSource};
use super::render::SceneDisplay;
use super::schedule::ViewerSystems;
use crate::error::{Error, guarded};
use crate::model::{Finding, Model, Units};
use crate::parts::BuildContext;
use crate::read::Files;
use crate::scene::{Document, Loader, Scene, Source, Sources};
use watch::Watch;

pub use editor::Editor;
pub use preferences::Preferences;

/// A rebuild is left so long to finish before a newer edit replaces it. Else a value that is dragged, and so changes in
/// every frame, would never be shown.
const PATIENCE: Duration = Duration::from_millis(300);

/// Keeps the part entities in step with the [`Session`]. Whatever fails, the last good model stays.
pub struct SessionPlugin;

impl Plugin for SessionPlugin {
    fn build(&self, app: &mut App) {
        app.init_resource::<Session>()
            .init_resource::<SceneDisplay>()
            .add_systems(PostUpdate, (finish, start).chain().in_set(ViewerSystems::Load));
    }
}

#[derive(Resource, Default)]
pub struct Session {
    pub editor: Option<Editor>,
    /// For files that state none.
    pub units: Option<Units>,
    /// Why the files could not be read.
    pub failure: Option<Error>,
    /// Those that concern no single part.
    pub findings: Vec<Finding>,
    /// Every file that the model on show was made from.
    pub inputs: Vec<PathBuf>,
    /// How many documents have been opened.
    pub opened: u64,
    wanted: Option<Vec<PathBuf>>,
    running: Option<Job<Done>>,
    /// The scene whose sources were last asked for.
    followed: Option<Scene>,
    /// When that was.
    followed_at: Option<Instant>,
    /// An edit waits for the one before it to be shown.
    is_behind: bool,
    watch: Option<Watch>,
    /// Of the watched part of what was last opened.
    opening: BuildContext,
}

impl Session {
    pub fn open(&mut self, paths: Vec<PathBuf>) {
        self.wanted = Some(paths);
    }

    /// As it is on show.
    pub fn model(&self, display: &SceneDisplay) -> Model {
        Model {
            units: display.units,
            parts: display.meshed_parts.iter().map(|meshed_part| meshed_part.whole.part.clone()).collect(),
            findings: self.findings.clone(),
        }
    }

    pub fn is_loading(&self) -> bool {
        self.wanted.is_some() || self.running.is_some() || self.is_behind
    }

    /// The percentage of a scan that is compared, while a file is being opened.
    pub fn comparing(&self) -> Option<usize> {
        self.opening.comparing().filter(|_| self.running.is_some())
    }

    /// The layers of tape that are done, and how many there are, while a file is being opened.
    pub fn progress(&self) -> Option<[usize; 2]> {
        self.opening.progress().filter(|[done, total]| self.running.is_some() && done < total)
    }
}

enum Outcome {
    /// Built before it replaces what is open.
    Opened(Box<Editor>, Sources, Vec<(BuiltPart, PartBuildContext)>),
    Reread(Box<Document>),
    Followed(Sources),
}

struct Done {
    outcome: Result<Outcome, Error>,
    files: Files,
    began: SystemTime,
}

fn start(mut session: ResMut<Session>, display: Res<SceneDisplay>, jobs: Jobs) {
    let session = &mut *session;
    session.is_behind = false;
    let mut loader = Loader::new(session.units);
    type Work = Box<dyn FnOnce(&mut Loader) -> Result<Outcome, Error> + Send>;
    let work: Work = match (session.wanted.take(), &session.editor) {
        (Some(paths), _) => {
            let context = BuildContext::default();
            if session.running.is_some() {
                session.opening.superseded();
            }
            session.opening = context.clone();
            Box::new(move |loader| open(loader, paths, context))
        }
        (None, Some(editor)) if session.running.is_none() => {
            if session.watch.as_ref().is_some_and(Watch::take_change) {
                let paths = editor.paths.clone();
                Box::new(move |loader| Ok(Outcome::Reread(Box::new(loader.open(&paths)?))))
            } else if session.followed.as_ref() != Some(&editor.document.scene) {
                session.is_behind = display.is_busy() && session.followed_at.is_some_and(|at| at.elapsed() < PATIENCE);
                if session.is_behind {
                    return;
                }
                session.followed_at = Some(Instant::now());
                let document = editor.document.clone();
                session.followed = Some(document.scene.clone());
                Box::new(move |loader| loader.sources(&document).map(Outcome::Followed))
            } else {
                return;
            }
        }
        _ => return,
    };
    let began = SystemTime::now();
    session.running =
        Some(jobs.start_at_once(move || Done { outcome: guarded(|| work(&mut loader)), files: loader.files, began }));
}

fn open(loader: &mut Loader, paths: Vec<PathBuf>, first: BuildContext) -> Result<Outcome, Error> {
    let document = loader.open(&paths)?;
    let sources = loader.sources(&document)?;
    let build = |(index, source): (usize, &Source)| {
        let context = if index == sources.watched() { first.clone() } else { BuildContext::default() };
        Ok((BuiltPart::from_source(Arc::new(source.clone()), &context)?, PartBuildContext(context)))
    };
    let built: Vec<Result<_, Error>> = sources.parts.par_iter().enumerate().map(build).collect();
    Ok(Outcome::Opened(Box::new(Editor::new(document, paths)), sources, built.into_iter().collect::<Result<_, _>>()?))
}

fn finish(
    mut commands: Commands,
    mut session: ResMut<Session>,
    mut display: ResMut<SceneDisplay>,
    mut parts: Query<(Entity, &PartIndex, &mut PartSource)>,
    jobs: Jobs,
) {
    let Some(Done { outcome, files: read, began }) = session.running.as_ref().and_then(Job::take) else { return };
    session.running = None;
    session.failure = outcome.as_ref().err().cloned();
    let (mut keeps_watched, is_new_model) = (true, matches!(outcome, Ok(Outcome::Opened(..) | Outcome::Followed(_))));
    match outcome {
        Ok(Outcome::Opened(editor, sources, built)) => {
            parts.iter().for_each(|(entity, ..)| commands.entity(entity).despawn());
            for (index, (source, built)) in sources.parts.into_iter().zip(built).enumerate() {
                commands.spawn((PartIndex(index), PartSource(Arc::new(source)), built));
            }
            (display.view, display.units, session.findings) =
                (editor.document.scene.view.clone(), sources.units, sources.findings);
            session.followed = Some(editor.document.scene.clone());
            session.editor = Some(*editor);
            session.opened += 1;
            keeps_watched = false;
        }
        Ok(Outcome::Reread(document)) => {
            if let Some(view) = session.editor.as_mut().and_then(|editor| editor.reread(*document)) {
                display.view = view;
            }
            session.followed = None;
        }
        Ok(Outcome::Followed(sources)) => {
            if display.units != sources.units {
                (display.units, display.view.focus) = (sources.units, None);
            }
            session.findings = sources.findings;
            display.is_busy = true;
            let mut wanted: Vec<Option<PartSource>> =
                sources.parts.into_iter().map(|source| Some(PartSource(Arc::new(source)))).collect();
            for (entity, index, mut own) in &mut parts {
                match wanted.get_mut(index.0).and_then(Option::take) {
                    Some(source) => drop(own.set_if_neq(source)),
                    None => commands.entity(entity).despawn(),
                }
            }
            commands.spawn_batch(
                wanted.into_iter().enumerate().filter_map(|(index, source)| Some((PartIndex(index), source?))),
            );
        }
        Err(_) => {}
    }
    if is_new_model {
        let scene = session.editor.as_ref().and_then(|editor| editor.document.path.clone());
        session.inputs =
            scene.iter().cloned().chain(read.all().into_iter().filter(|own| Some(own) != scene.as_ref())).collect();
    }
    let mut files = read.asked;
    files.extend(session.watch.iter().filter(|_| keeps_watched).flat_map(|watch| watch.files.iter().cloned()));
    files.extend(session.editor.iter().filter_map(|editor| editor.document.own_file()).map(PathBuf::from));
    files.sort();
    files.dedup();
    if session.watch.as_ref().is_none_or(|watch| watch.files != files) {
        match Watch::new(files, began, jobs.waker()) {
            Ok(watch) => session.watch = Some(watch),
            Err(error) => session.findings.push(Finding::assumption(format!(
                "the files cannot be watched ({error}); open them again after a change"
            ))),
        }
    }
}
