//! The Bevy systems, with no GPU: what is rebuilt, and what is left alone.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy::prelude::*;
use loftwind::geometry::{Interpolation, Scheme, Surface};
use loftwind::model::{LayerSet, Tape};
use loftwind::parts::BuildContext;
use loftwind::parts::PartBuilder;
use loftwind::scene::{Loader, MandrelLook, Overlay, PartSpec, View};
use loftwind::viewer::{
    BuildFailure, BuiltPart, Editor, LayerMaterial, LayerNumber, MeshTolerance, PartBuildContext, SceneDisplay,
    SceneDisplayPlugin, Session, SessionPlugin, SplineSurface, SurfaceMaterial, SurfaceValues, Tessellation,
    VolumeTessellation,
};

use crate::support::{Folder, assert_holds, assert_near, net, scene_of, sphere, steps, table, twisted_sections, view};
use crate::tapes::{VESSEL, tape, wound, wound_spec};

fn app() -> App {
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, AssetPlugin::default()))
        .init_asset::<Mesh>()
        .init_asset::<Shader>()
        .init_asset::<Image>();
    app.add_plugins((SceneDisplayPlugin, SessionPlugin));
    app
}

#[track_caller]
fn run_until(app: &mut App, is_done: impl Fn(&mut World) -> bool) {
    let start = Instant::now();
    loop {
        app.update();
        if is_done(app.world_mut()) {
            return;
        }
        assert!(start.elapsed() < Duration::from_secs(120), "it never happened");
        std::thread::sleep(Duration::from_millis(2));
    }
}

#[track_caller]
fn settle(app: &mut App) {
    run_until(app, |world| !world.resource::<Session>().is_loading() && !world.resource::<SceneDisplay>().is_busy());
}

/// A surface that is tessellated again gets a new mesh.
fn meshes(app: &mut App) -> Vec<AssetId<Mesh>> {
    let world = app.world_mut();
    world
        .query_filtered::<(Entity, &Mesh3d), With<SplineSurface>>()
        .iter(world)
        .sort::<Entity>()
        .map(|(_, mesh)| mesh.id())
        .collect()
}

fn ball(radius: f64) -> SplineSurface {
    let along = Interpolation::open(Scheme::Cubic, steps(13).collect());
    let surface: Surface = along.surface(&along, &net(13, 13, |u, v| sphere(u, v) * (radius / 10.0))).unwrap();
    surface.into()
}

fn opened(folder: &Folder, scene: &str) -> App {
    folder.write("blade.csv", table(&twisted_sections()));
    let mut app = app();
    app.world_mut().resource_mut::<Session>().open(vec![folder.write("scene.ron", scene)]);
    settle(&mut app);
    app
}

const TWO_BLADES: &str =
    r#"Scene(version: 1, parts: [Blade(sections: "blade.csv"), Blade(sections: "blade.csv", axis: X, count: 9)])"#;

fn editor(app: &mut App) -> Mut<'_, Editor> {
    app.world_mut().resource_mut::<Session>().map_unchanged(|session| session.editor.as_mut().unwrap())
}

fn changed(before: &[AssetId<Mesh>], after: &[AssetId<Mesh>]) -> usize {
    assert_eq!(before.len(), after.len());
    before.iter().zip(after).filter(|(a, b)| a != b).count()
}

#[test]
fn changing_one_surface_tessellates_that_one_only_and_a_stale_result_is_dropped() {
    let mut app = app();
    let entities = [1.0, 2.0, 3.0].map(|radius| app.world_mut().spawn(ball(radius)).id());
    settle(&mut app);
    let before = meshes(&mut app);
    for radius in [4.0, 5.0] {
        app.world_mut().entity_mut(entities[1]).insert(ball(radius));
        app.update();
        assert_eq!(meshes(&mut app).len(), 3, "the old mesh stays meanwhile");
    }
    settle(&mut app);
    assert_eq!(changed(&before, &meshes(&mut app)), 1);
    assert_near(app.world().get::<Tessellation>(entities[1]).unwrap().0.mesh.vertices[0].shape.point.z, -5.0, 1e-9);
    app.insert_resource(MeshTolerance(1e-3));
    settle(&mut app);
    assert_eq!(changed(&before, &meshes(&mut app)), 3);
}

#[test]
fn changing_the_overlay_range_cut_or_row_tessellates_nothing() {
    let folder = Folder::new();
    let mut app = opened(&folder, TWO_BLADES);
    let before = meshes(&mut app);
    let materials = |app: &App| {
        app.world()
            .resource::<Assets<SurfaceMaterial>>()
            .iter()
            .map(|(_, material)| material.clone())
            .collect::<Vec<_>>()
    };
    for overlay in [Overlay::Mean, Overlay::Thickness, Overlay::Zebra] {
        let look = materials(&app);
        let view = &mut app.world_mut().resource_mut::<SceneDisplay>().into_inner().view;
        (view.overlay, view.range, view.cut, view.row) = (overlay, "0,2".parse().ok(), "z=130".parse().ok(), true);
        settle(&mut app);
        assert_ne!(materials(&app), look);
        assert_eq!(meshes(&mut app), before);
    }
    let world = app.world_mut();
    let drawn: Vec<_> = world
        .query_filtered::<&Mesh3d, With<MeshMaterial3d<SurfaceMaterial>>>()
        .iter(world)
        .map(|mesh| mesh.id())
        .collect();
    let mut copies: Vec<usize> =
        before.iter().map(|mesh| drawn.iter().filter(|other| *other == mesh).count()).collect();
    copies.sort_unstable();
    assert_eq!(copies, [1, 9], "one mesh serves the whole row");
}

#[test]
fn an_edit_rebuilds_its_own_part_and_can_be_undone_and_saved() {
    let folder = Folder::new();
    let mut app = opened(&folder, TWO_BLADES);
    let before = meshes(&mut app);
    *editor(&mut app).document.scene.parts[0].name_mut() = "renamed".into();
    editor(&mut app).commit();
    settle(&mut app);
    assert_eq!(meshes(&mut app), before);
    if let PartSpec::Blade(blade) = &mut editor(&mut app).document.scene.parts[1] {
        blade.spline = Scheme::Quadratic;
    }
    settle(&mut app);
    assert_eq!(changed(&before, &meshes(&mut app)), 1);
    editor(&mut app).undo();
    assert!(editor(&mut app).has_unsaved_edits() && editor(&mut app).can_redo());
    editor(&mut app).save_as(&folder.path("scene.ron"), &default()).unwrap();
    let saved = std::fs::read_to_string(folder.path("scene.ron")).unwrap();
    assert!(
        saved.contains("renamed") && !saved.contains("Quadratic") && !editor(&mut app).has_unsaved_edits(),
        "{saved}"
    );
}

#[test]
fn a_change_on_disk_reloads_and_a_broken_one_keeps_the_last_good_model() {
    let folder = Folder::new();
    let mut app = opened(&folder, r#"Scene(version: 1, parts: [Blade(sections: "blade.csv")])"#);
    let part = |world: &mut World| world.query::<&BuiltPart>().single(world).unwrap().part.clone();
    let first = part(app.world_mut());
    folder.write("blade.csv", "x,y,z\n1,2,3\n4,oops,6\n");
    run_until(&mut app, |world| {
        world.resource::<Session>().failure.as_ref().is_some_and(|error| error.to_string().contains("line 3"))
    });
    folder.write("blade.csv", table(&[twisted_sections()[0][..2].to_vec()]));
    run_until(&mut app, |world| world.query::<&BuildFailure>().iter(world).next().is_some());
    assert!(Arc::ptr_eq(&first, &part(app.world_mut())) && meshes(&mut app).len() == 1);
    folder.write("blade.csv", table(&twisted_sections()[..4]));
    run_until(&mut app, |world| {
        part(world).sections.as_ref().unwrap().given.len() == 4
            && world.query::<&BuildFailure>().iter(world).next().is_none()
    });
    folder.write("scene.ron", "Scene(version: 1, parts: [Blad()])");
    run_until(&mut app, |world| world.resource::<Session>().failure.is_some());
    assert_holds(&app.world().resource::<Session>().failure.as_ref().unwrap().remedy, "`Blade`");
    folder.write("scene.ron", TWO_BLADES);
    run_until(&mut app, |world| {
        world.query::<&Tessellation>().iter(world).count() == 2 && world.resource::<Session>().failure.is_none()
    });
}

#[test]
fn taking_layers_apart_makes_no_mesh_but_the_face_of_a_plane_cut() {
    let folder = Folder::new();
    let mut app = opened(
        &folder,
        &scene_of("Layered(mandrel: Tube(radius: 50, length: 200), layers: [(thickness: 0.125, count: 6)])"),
    );
    let all_meshes = |app: &App| app.world().resource::<Assets<Mesh>>().ids().collect::<Vec<_>>();
    let nodes =
        |app: &mut App| app.world_mut().query::<&VolumeTessellation>().single(app.world()).unwrap().mesh.clone();
    let visible = |app: &mut App| {
        let mut layers = app.world_mut().query::<(&LayerNumber, &Visibility)>();
        layers
            .iter(app.world())
            .filter(|(_, visibility)| **visibility != Visibility::Hidden)
            .map(|(layer, _)| layer.0)
            .collect::<LayerSet>()
            .to_string()
    };
    let first = nodes(&mut app);
    let views = [
        (view! { layers: "1,3-".parse().ok(), ..default() }, "0-1,3-6", 0),
        (view! { peel: 2, steps: true, mandrel: MandrelLook::Hidden, ..default() }, "1-4", 0),
        (view! { cut: "quarter".parse().ok(), exaggerate: Some(20.0), overlay: Overlay::Mean, ..default() }, "0-6", 0),
        (view! { cut: "half".parse().ok(), explode: 1.0, mandrel: MandrelLook::Ghost, ..default() }, "0-6", 0),
        (view! { cut: "z=80".parse().ok(), ..default() }, "0-6", 1),
        (view! { cut: "z=80".parse().ok(), peel: 5, steps: true, ..default() }, "0-1", 0),
    ];
    for (view, shown, made) in views {
        let before = all_meshes(&app);
        app.world_mut().resource_mut::<SceneDisplay>().view = view;
        settle(&mut app);
        assert_eq!(
            (visible(&mut app).as_str(), all_meshes(&app).iter().filter(|mesh| !before.contains(mesh)).count()),
            (shown, made)
        );
    }
    app.world_mut().resource_mut::<SceneDisplay>().view.surface = Some(2.5);
    *editor(&mut app).document.scene.parts[0].name_mut() = "renamed".into();
    settle(&mut app);
    assert!(Arc::ptr_eq(&first, &nodes(&mut app)) && meshes(&mut app).len() == 1 && visible(&mut app) == "none");

    app.world_mut().resource_mut::<SceneDisplay>().view = default();
    if let PartSpec::Layered(spec) = &mut editor(&mut app).document.scene.parts[0] {
        spec.layers[0].count = Some(3);
    }
    settle(&mut app);
    assert_eq!((visible(&mut app).as_str(), meshes(&mut app).len()), ("0-3", 0));
}

fn wind(app: &mut App, layers: &str) {
    let folder = Folder::new();
    let document = Loader::new(None).open(&[folder.write("edit.ron", scene_of(&wound_spec(VESSEL, layers)))]).unwrap();
    editor(app).document.scene.parts = document.scene.parts;
}

fn context(world: &mut World) -> BuildContext {
    world.query::<&PartBuildContext>().single(world).unwrap().0.clone()
}

fn tapes(app: &mut App) -> Vec<Arc<Tape>> {
    let world = app.world_mut();
    let body = world.query::<&BuiltPart>().single(world).unwrap().part.layers().cloned().unwrap();
    body.layers.iter().map(|layer| layer.tape.clone().unwrap()).collect()
}

#[test]
fn editing_a_layer_winds_it_and_the_later_ones_only_and_gives_what_a_fresh_start_does() {
    let layers = |third: &str| format!("Helical(angle: 15), Hoop(), Helical({third}), Hoop()");
    let folder = Folder::new();
    let mut app = opened(&folder, &scene_of(&wound_spec(VESSEL, &layers("angle: 30"))));
    for (third, kept) in [("angle: 35", 2), (r#"angle: 35, name: "high", tape: (density: 1500)"#, 4)] {
        let before = tapes(&mut app);
        wind(&mut app, &layers(third));
        settle(&mut app);
        let after = tapes(&mut app);
        assert_eq!(before.iter().zip(&after).filter(|(a, b)| Arc::ptr_eq(a, b)).count(), kept);
        assert_eq!(context(app.world_mut()).progress(), Some([4, 4]));
        let fresh = wound(VESSEL, &layers(third));
        assert!(after.iter().zip(1..).all(|(own, number)| **own == *tape(&fresh, number)));
    }
}

#[test]
fn a_newer_edit_cancels_the_winding_and_the_old_part_stays_meanwhile() {
    let folder = Folder::new();
    let mut app = opened(&folder, &scene_of(&wound_spec(VESSEL, "Helical(angle: 15)")));
    wind(&mut app, "Helical(angle: 15), Helical(angle: 30, count: 999, tape: (thickness: 0.001))");
    run_until(&mut app, |world| matches!(context(world).progress(), Some([2..1000, 1000])));
    let long = context(app.world_mut());
    assert_eq!(tapes(&mut app).len(), 1);
    wind(&mut app, "Helical(angle: 15), Hoop()");
    settle(&mut app);
    assert!(matches!(long.progress(), Some([2..1000, 1000])), "{:?}", long.progress());
    let world = app.world_mut();
    assert!(world.query::<&BuildFailure>().iter(world).next().is_none());
    assert_eq!((context(world).reused_layers(), tapes(&mut app).len()), (1, 2));
}

#[test]
fn bands_are_meshed_in_the_background_and_the_old_ones_stay_meanwhile() {
    let mut app = opened(&Folder::new(), &scene_of(&wound_spec(VESSEL, "Helical(angle: 15), Hoop()")));
    let bands = |app: &mut App| -> Vec<AssetId<Mesh>> {
        let world = app.world_mut();
        let mut drawn = world.query_filtered::<(&Mesh3d, &ChildOf), With<MeshMaterial3d<LayerMaterial>>>();
        let is_of_a_layer = |parent: &ChildOf| world.get::<LayerNumber>(parent.0).is_some();
        drawn.iter(world).filter(|(_, parent)| !is_of_a_layer(parent)).map(|(mesh, _)| mesh.id()).collect()
    };
    for peel in [0, 1] {
        let before = bands(&mut app);
        app.world_mut().resource_mut::<SceneDisplay>().view = view! { tape: true, peel, ..default() };
        app.update();
        assert!(app.world().resource::<SceneDisplay>().is_busy());
        assert_eq!(bands(&mut app), before);
        settle(&mut app);
        let after = bands(&mut app);
        assert!(!after.is_empty() && after != before);
    }
    app.world_mut().resource_mut::<SceneDisplay>().view = View::default();
    app.update();
    assert!(bands(&mut app).is_empty());
}

#[test]
fn a_file_that_changes_while_it_is_being_opened_is_read_again() {
    let (folder, mut app) = (Folder::new(), app());
    let slow = wound_spec(VESSEL, "Helical(angle: 30, count: 300, tape: (thickness: 0.001))");
    app.world_mut().resource_mut::<Session>().open(vec![folder.write("scene.ron", scene_of(&slow))]);
    run_until(&mut app, |world| world.resource::<Session>().layer_progress().is_some_and(|[done, _]| done > 20));
    folder.write("scene.ron", scene_of(&wound_spec(VESSEL, "Hoop()")));
    run_until(&mut app, |world| {
        let mut parts = world.query::<&BuiltPart>();
        parts.iter(world).any(|built| built.part.layers().is_some_and(|body| body.layers.len() == 1))
    });
}

#[test]
fn a_value_that_changes_in_every_frame_is_shown_while_it_changes() {
    let mut app =
        opened(&Folder::new(), &scene_of("Designed(profile: C4, stations: [(at: 0, chord: 40), (at: 60, chord: 40)])"));
    let (mut seen, start) = (meshes(&mut app), Instant::now());
    while seen.len() < 4 {
        let PartSpec::Designed(spec) = &mut editor(&mut app).into_inner().document.scene.parts[0] else {
            unreachable!()
        };
        spec.stations[1].chord += 1e-3;
        app.update();
        seen.extend(meshes(&mut app));
        seen.dedup();
        assert!(start.elapsed() < Duration::from_secs(120), "it never happened");
    }
    settle(&mut app);
    let PartSpec::Designed(spec) = editor(&mut app).document.scene.parts[0].clone() else { unreachable!() };
    let world = app.world_mut();
    let rows = loftwind::analysis::SpanRow::all(&world.query::<&BuiltPart>().single(world).unwrap().part).unwrap();
    assert_near(rows[rows.len() - 1].chord, spec.stations[1].chord, 1e-5);
}

#[test]
fn a_scan_is_mapped_when_it_is_added_and_gone_when_it_is_removed() {
    let folder = Folder::new();
    let mut app = opened(&folder, &scene_of(r#"Blade(sections: "blade.csv")"#));
    let scan = folder.write("scan.xyz", crate::support::rows(&net(60, 30, crate::support::twisted).concat(), "", " "));
    let mapped = |app: &mut App| {
        settle(app);
        let world = app.world_mut();
        let values = world.query::<&SurfaceValues>().single(world).unwrap().0.clone().unwrap();
        values.interpolants.iter().flatten().copied().collect::<Vec<f64>>()
    };
    app.world_mut().resource_mut::<SceneDisplay>().view.overlay = Overlay::Deviation;
    editor(&mut app).document.scan_with(&scan);
    assert!(editor(&mut app).has_unsaved_edits());
    let values = mapped(&mut app);
    assert!(values.len() > 10_000 && values.iter().all(|value| value.abs() < 0.02));
    editor(&mut app).undo();
    assert!(mapped(&mut app).is_empty());
}
