//! Frames a second while each example, or each file, is orbited by the mouse in a real window of 1280 by 720:
//! `xvfb-run -s "-screen 0 1280x720x24" cargo bench --bench orbit -- [FILE...]`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy::window::RequestRedraw;
use bevy_egui::{EguiInput, EguiPreUpdateSet, egui};
use loftwind::scene::examples::EXAMPLES;
use loftwind::viewer::{SceneDisplay, Session, window};

/// The frames for which a model rests before it is orbited, and those that are orbited before the clock starts.
const REST_FRAMES: u32 = 12;
const WARM_UP_FRAMES: u32 = 4;
const TIMED: Duration = Duration::from_secs(2);

/// Opens each file in turn, and drags the mouse over it.
#[derive(Resource, Default)]
struct Dragger {
    /// The files that are still to come, with the next one last.
    waiting: Vec<PathBuf>,
    open: Option<PathBuf>,
    /// The number of frames since the model was ready.
    frame: u32,
    /// When each timed frame began.
    times: Vec<Instant>,
}

fn drag(
    mut dragger: ResMut<Dragger>,
    mut input: Single<&mut EguiInput>,
    mut session: ResMut<Session>,
    display: Res<SceneDisplay>,
    mut commands: Commands,
) {
    commands.write_message(RequestRedraw);
    let Some(open) = dragger.open.clone() else {
        *dragger = Dragger { open: dragger.waiting.pop(), waiting: std::mem::take(&mut dragger.waiting), ..default() };
        return match dragger.open.clone() {
            Some(file) => session.open(vec![file]),
            None => _ = commands.write_message(AppExit::Success),
        };
    };
    if session.is_loading() || display.is_busy() {
        return;
    }
    dragger.frame += 1;
    let turned = dragger.frame.saturating_sub(REST_FRAMES) as f32;
    let pos = egui::pos2(620.0 + 9.0 * turned, 200.0 + 40.0 * (0.2 * turned).sin());
    let button = |pressed| egui::Event::PointerButton {
        pos,
        button: egui::PointerButton::Primary,
        pressed,
        modifiers: default(),
    };
    input.events.extend(
        [egui::Event::PointerMoved(pos)].into_iter().chain((dragger.frame == REST_FRAMES).then(|| button(true))),
    );
    if dragger.frame > REST_FRAMES + WARM_UP_FRAMES {
        dragger.times.push(Instant::now());
    }
    if let [first, .., last] = dragger.times[..]
        && last - first > TIMED
    {
        let worst = dragger.times.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap_or_default();
        let rate = (dragger.times.len() - 1) as f64 / (last - first).as_secs_f64();
        let remark = if display.view.focus.is_none() { ", but it did not turn" } else { "" };
        println!("{:<32}{rate:>6.1} frames/s, the longest {} ms{remark}", open.display(), worst.as_millis());
        input.events.push(button(false));
        dragger.open = None;
    }
}

fn main() -> loftwind::error::Result<()> {
    let mut waiting: Vec<PathBuf> =
        std::env::args_os().skip(1).filter(|word| word != "--bench").map(PathBuf::from).collect();
    if waiting.is_empty() {
        waiting.extend(EXAMPLES.map(|example| example.argument()));
    }
    waiting.reverse();
    let mut app = window(Vec::new(), None)?;
    let world = app.world_mut();
    world.query::<&mut Window>().iter_mut(world).for_each(|mut window| window.resolution.set(1280.0, 720.0));
    app.insert_resource(Dragger { waiting, ..default() })
        .add_systems(PreUpdate, drag.after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass))
        .run();
    Ok(())
}
