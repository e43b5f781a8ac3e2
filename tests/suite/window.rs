//! The real window under Xvfb, driven by xdotool.

use std::io::{BufRead, BufReader, Read};
use std::ops::Range;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::figures::read_png;
use crate::support::*;

/// The rows of pixels between the top bar and the bottom tabs.
const VIEW_ROWS: Range<usize> = 40..780;

/// Ends its process, however the test ends.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// A virtual X display of its own, whose pixels a test can read.
struct Screen {
    display: String,
    _server: Running,
}

#[track_caller]
fn wait_for(what: &str, mut is_done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_done() {
        assert!(start.elapsed() < Duration::from_secs(120), "never saw: {what}");
        std::thread::sleep(Duration::from_millis(100));
    }
}

impl Screen {
    const WIDTH: usize = 1360;

    fn new() -> Self {
        let arguments = ["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1360x850x24"];
        let mut server = Command::new("Xvfb")
            .args(arguments)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("Xvfb is needed; scripts/test installs it");
        let mut number = String::new();
        BufReader::new(server.stdout.take().unwrap()).read_line(&mut number).unwrap();
        Self { display: format!(":{}", number.trim()), _server: Running(server) }
    }

    fn run(&self, program: &str, arguments: &str) -> Vec<u8> {
        Command::new(program).args(arguments.split_whitespace()).env("DISPLAY", &self.display).output().unwrap().stdout
    }

    /// Sends mouse and keyboard input, written as commands of xdotool.
    fn act(&self, actions: &str) {
        self.run("xdotool", actions);
    }

    fn has_title(&self, pattern: &str) -> bool {
        !self.run("xdotool", &format!("search --onlyvisible --name {pattern}")).is_empty()
    }

    /// How many pixels in some rows of the 3D view have a colour, given as red, green and blue.
    fn count(&self, rows: Range<usize>, has_colour: impl Fn([i32; 3]) -> bool) -> usize {
        let dump = self.run("xwd", "-root -silent");
        let pixels = dump[dump.len() - 4 * Self::WIDTH * 850..].as_chunks::<4>().0;
        let view = pixels.chunks(Self::WIDTH).take(rows.end).skip(rows.start).flat_map(|row| &row[230..1094]);
        view.filter(|&&[blue, green, red, _]| has_colour([red, green, blue].map(i32::from))).count()
    }

    fn blue(&self, rows: Range<usize>) -> usize {
        self.count(rows, |[red, _, blue]| blue > red + 25)
    }

    fn red(&self) -> usize {
        self.count(VIEW_ROWS, |[red, _, blue]| red > blue + 25)
    }
}

#[test]
fn the_window_shows_orbits_reloads_and_saves_the_same_figure_as_render() {
    let (folder, screen) = (Folder::new(), Screen::new());
    folder.write("blade.csv", table(&twisted_sections()));
    folder.write("scene.ron", r#"Scene(version: 1, units: "mm", parts: [Blade(sections: "blade.csv")])"#);
    let mut window =
        Running(folder.command("scene.ron").env("DISPLAY", &screen.display).stderr(Stdio::piped()).spawn().unwrap());
    wait_for("the blade", || screen.has_title("scene.ron") && screen.blue(40..100) > 3000);
    screen.act("search --name scene.ron windowfocus --sync mousemove 660 400");

    screen.act("key 8");
    wait_for("the low, wide view from the top", || screen.blue(40..100) == 0 && screen.blue(300..400) > 60_000);
    screen.act("mousedown 1");
    wait_for("a drag to orbit it", || {
        screen.act("mousemove_relative -- 0 -25");
        screen.blue(40..100) > 3000
    });
    screen.act("mouseup 1 key 1 o o o");
    wait_for("the mean curvature", || screen.red() > 20_000);

    screen.act("key ctrl+p");
    wait_for("the dialog", || {
        screen.count(VIEW_ROWS, |[red, _, blue]| red == blue && (120..220).contains(&red)) > 100_000
    });
    wait_for("the screenshot", || {
        screen.act("key Return");
        folder.path("scene.png").exists()
    });
    folder.succeed("render scene.ron --overlay mean -o rendered.png");
    assert!(read_png(&folder.path("scene.png")) == read_png(&folder.path("rendered.png")));

    screen.act("key ctrl+s");
    wait_for("the saved view", || std::fs::read_to_string(folder.path("scene.ron")).unwrap().contains("Mean"));
    // Not earlier: the normals, which come before the curvature, are redder.
    let red = screen.red();
    let banner = || screen.count(VIEW_ROWS, |colour| colour == [255, 244, 242]);
    folder.write("blade.csv", "x,y,z\n1,2,3\n4,oops,6\n");
    wait_for("the error over the last good model", || banner() > 20_000 && screen.red() > red / 2);
    folder.write("blade.csv", table(&twisted_sections()));
    wait_for("the error to go", || banner() < 1000);

    screen.act("key ctrl+q");
    wait_for("the window to close", || window.0.try_wait().unwrap().is_some());
    let mut log = String::new();
    window.0.stderr.take().unwrap().read_to_string(&mut log).unwrap();
    assert_eq!((window.0.wait().unwrap().code(), log.as_str()), (Some(0), ""));
}

#[test]
fn the_window_selects_peels_and_saves_layers() {
    let (folder, screen) = (Folder::new(), Screen::new());
    folder.write(
        "scene.ron",
        scene_of("Layered(mandrel: Tube(radius: 50, length: 120), layers: [(thickness: 4, count: 3)])"),
    );
    let _window = Running(folder.command("scene.ron").env("DISPLAY", &screen.display).spawn().unwrap());
    wait_for("the red outer layer", || screen.has_title("scene.ron") && screen.red() > 100_000);
    screen.act("search --name scene.ron windowfocus --sync key Next");
    wait_for("the blue one under it", || screen.blue(VIEW_ROWS) > 100_000);
    screen.act("mousemove 480 330");
    wait_for("the probe's card", || screen.count(40..140, |colour| colour == [218, 222, 228]) > 400);
    wait_for("the saved selection", || {
        // As a person clicks: the pointer has rested until the window sleeps, and the button is held for a moment.
        screen.act("sleep 1.5 mousedown 1 sleep 0.1 mouseup 1 sleep 0.5 key ctrl+s sleep 0.5");
        let saved = std::fs::read_to_string(folder.path("scene.ron")).unwrap();
        saved.contains("peel: 1") && saved.contains("select: \"2\"")
    });
}

#[test]
fn the_window_shrinks_to_a_small_screen() {
    let (folder, screen) = (Folder::new(), Screen::new());
    let mut command = folder.command("example:torus");
    let _window =
        Running(command.env("DISPLAY", &screen.display).env("WINIT_X11_SCALE_FACTOR", "1.25").spawn().unwrap());
    wait_for("the torus, in a window that fits", || {
        let geometry = screen.run("xdotool", "search --onlyvisible --name torus getwindowgeometry");
        String::from_utf8_lossy(&geometry).contains("Geometry: 1360x850")
    });
}

#[test]
fn the_window_drags_a_control_point() {
    let (folder, screen) = (Folder::new(), Screen::new());
    folder.succeed("new example:profile-fit -o scene.ron");
    let _window = Running(folder.command("scene.ron").env("DISPLAY", &screen.display).spawn().unwrap());
    let is_marker = |colour: [i32; 3]| colour == [32, 96, 176];
    wait_for("the control points", || screen.has_title("scene.ron") && screen.count(400..720, is_marker) > 50);
    let dump = screen.run("xwd", "-root -silent");
    let pixels = dump[dump.len() - 4 * Screen::WIDTH * 850..].as_chunks::<4>().0;
    let is_filled =
        |k: &usize| (0..25).all(|near| pixels[k + near % 5 + near / 5 * Screen::WIDTH][..3] == [176, 96, 32]);
    let corner = (400 * Screen::WIDTH..720 * Screen::WIDTH)
        .filter(|k| (230..1094).contains(&(k % Screen::WIDTH)))
        .find(is_filled)
        .unwrap();
    let (x, y) = (corner % Screen::WIDTH + 3, corner / Screen::WIDTH + 3);
    let before = screen.count(400..720, is_marker);
    screen.act(&format!("search --name scene.ron windowfocus --sync mousemove {x} {y}"));
    wait_for("it to grow under the cursor", || screen.count(400..720, is_marker) > before + 20);
    screen.act("mousedown 1");
    wait_for("an edit", || {
        screen.act("mousemove_relative -- 2 -4");
        screen.has_title("ron.[*]")
    });
    screen.act("mouseup 1");
    wait_for("the saved curve", || {
        screen.act("key ctrl+s");
        std::fs::read_to_string(folder.path("scene.ron")).unwrap().contains("drawn")
    });
    assert!(open(folder.path("scene.ron")).parts[0].details.profile().unwrap().max() > 0.05);
}

#[test]
fn a_curve_is_edited_in_the_window_the_model_follows_and_undo_takes_it_back() {
    let (folder, screen) = (Folder::new(), Screen::new());
    let curve = "Curve(points: [(50, 0), (0, 50), (-50, 0), (0, -50)], closed: true, steps: 3)";
    folder.write("scene.ron", format!(r#"Scene(version: 1, units: "mm", parts: [{curve}], view: (from: "top"))"#));
    let _window = Running(folder.command("scene.ron").env("DISPLAY", &screen.display).spawn().unwrap());
    // 288 pixels across.
    let is_disc = || (63_000..66_000).contains(&screen.blue(40..345));
    wait_for("the disc", || screen.has_title("scene.ron") && is_disc());
    let markers = || screen.count(460..780, |colour| colour == [32, 96, 176]);
    let before = markers();
    screen.act("search --name scene.ron windowfocus --sync mousemove 530 489");
    wait_for("the top point to grow under the cursor", || markers() > before + 20);
    screen.act("mousedown 1");
    wait_for("an edit", || {
        screen.act("mousemove_relative 0 3");
        screen.has_title("ron.[*]")
    });
    screen.act("mousemove 530 590");
    wait_for("the model to follow", || screen.blue(40..80) < 100 || screen.blue(40..345) > 70_000);
    screen.act("mouseup 1 sleep 1 key ctrl+z");
    wait_for("the disc again", || !screen.has_title("ron.[*]") && is_disc());
}

#[test]
fn the_window_turns_dark_remembers_its_files_and_asks_before_it_drops_an_edit() {
    let (folder, screen) = (Folder::new(), Screen::new());
    folder.succeed("new example:new-mandrel -o scene.ron");
    folder.write("config/loftwind/window.ron", "(dark: Some(true))");
    let mut window = Running(folder.command("scene.ron").env("DISPLAY", &screen.display).spawn().unwrap());
    let background = || screen.count(VIEW_ROWS, |colour| colour == [26, 29, 35]);
    wait_for("the part on a dark background", || {
        screen.has_title("scene.ron") && screen.blue(VIEW_ROWS) > 50_000 && background() > 200_000
    });
    assert_holds(&std::fs::read_to_string(folder.path("config/loftwind/window.ron")).unwrap(), "scene.ron");
    screen.act("search --name scene.ron windowfocus --sync mousemove 1300 78");
    wait_for("a new name", || {
        screen.act("click 1 sleep 0.5 key x");
        screen.has_title("ron.[*]")
    });
    screen.act("key ctrl+q");
    wait_for("the question to veil the view", || background() < 100_000);
    screen.act("key Escape");
    wait_for("the model again", || background() > 200_000);
    assert!(window.0.try_wait().unwrap().is_none() && screen.has_title("ron.[*]"));
}
