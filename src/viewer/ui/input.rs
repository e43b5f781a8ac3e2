//! Three corrections to the input that bevy_egui hands to egui.

use std::time::Instant;

use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;
use bevy::window::WindowFocused;
use bevy_egui::helpers::bevy_to_egui_physical_key;
use bevy_egui::{EguiInput, EguiPreUpdateSet, egui};

/// Adds the systems that correct the input, just before egui reads it.
pub fn plugin(app: &mut App) {
    let systems = (use_present_time, drop_idle_events, restore_modifiers)
        .after(EguiPreUpdateSet::ProcessInput)
        .before(EguiPreUpdateSet::BeginPass);
    app.add_systems(PreUpdate, systems);
}

/// Tells egui the time at which this frame starts. Bevy's clock shows when the last frame ended, which is long ago if the
/// window slept. A press would then seem to have lasted through that sleep, and egui would not count it as a click.
fn use_present_time(mut inputs: Query<&mut EguiInput>, mut first_frame: Local<Option<Instant>>) {
    let seconds = first_frame.get_or_insert_with(Instant::now).elapsed().as_secs_f64();
    for mut input in &mut inputs {
        input.time = Some(seconds);
    }
}

/// Drops reports of modifier keys that have not changed. They come in every frame, and egui answers any event by asking
/// for another frame, so the window would never sleep.
fn drop_idle_events(mut inputs: Query<&mut EguiInput>, mut last_reported: Local<egui::Modifiers>) {
    for mut input in &mut inputs {
        input.events.retain(|event| match event {
            egui::Event::ModifiersChanged(modifiers) => {
                let has_changed = *modifiers != *last_reported;
                *last_reported = *modifiers;
                has_changed
            }
            _ => true,
        });
    }
}

/// Gives each key press the modifiers that were held when it happened. bevy_egui gives it those held at the end of the
/// frame, so a slow frame would turn a quick Ctrl+S into an S.
fn restore_modifiers(
    mut keys: MessageReader<KeyboardInput>,
    mut focus: MessageReader<WindowFocused>,
    mut inputs: Query<&mut EguiInput>,
    mut held: Local<egui::Modifiers>,
) {
    let mut presses = Vec::new();
    for key in keys.read() {
        let is_down = key.state.is_pressed();
        match key.logical_key {
            Key::Shift => held.shift = is_down,
            Key::Control => held.ctrl = is_down,
            Key::Super if cfg!(target_os = "macos") => held.mac_cmd = is_down,
            _ if is_down => presses.push((bevy_to_egui_physical_key(&key.key_code), *held)),
            _ => {}
        }
        held.command = if cfg!(target_os = "macos") { held.mac_cmd } else { held.ctrl };
    }
    if focus.read().any(|change| !change.focused) {
        *held = egui::Modifiers::NONE;
    }
    for mut input in &mut inputs {
        for event in &mut input.events {
            if let egui::Event::Key { physical_key, pressed: true, modifiers, .. } = event
                && let Some(index) = presses.iter().position(|(key, _)| key == physical_key)
            {
                let (_, held_at_press) = presses.remove(index);
                *modifiers = egui::Modifiers { alt: modifiers.alt, ..held_at_press };
            }
        }
    }
}
