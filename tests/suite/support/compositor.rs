//! A real window on a private, headless Sway, which grim photographs and wtype types into.

use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use image::RgbaImage;

use super::display::Running;
use super::{Folder, difference, eventually};

const NOBODY: u32 = 65534;
/// A window fills the one output, which is the size that it opens at elsewhere.
const CONFIG: &str = "xwayland disable\nswaybg_command -\ndefault_border none\noutput HEADLESS-1 mode 1280x772@144Hz\n";

pub struct Compositor {
    _server: Running,
    runtime: Folder,
    socket: PathBuf,
    control: PathBuf,
}

impl Compositor {
    pub fn start() -> Self {
        let runtime = Folder::new();
        runtime.write("config", CONFIG);
        let mut sway = Command::new("sway");
        sway.arg("--config").arg(runtime.path("config")).stdout(Stdio::null()).stderr(Stdio::null());
        sway.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("SWAYSOCK");
        sway.env("XDG_RUNTIME_DIR", runtime.path(""));
        sway.envs([("WLR_BACKENDS", "headless"), ("WLR_RENDERER", "pixman"), ("WLR_LIBINPUT_NO_DEVICES", "1")]);
        // Sway must run as an ordinary user.
        if std::fs::metadata(runtime.path("")).unwrap().uid() == 0 {
            for name in ["", "config"] {
                std::os::unix::fs::chown(runtime.path(name), Some(NOBODY), Some(NOBODY)).unwrap();
            }
            sway.uid(NOBODY).gid(NOBODY).current_dir(runtime.path(""));
        }
        let mut server = Running(sway.spawn().expect("sway is installed"));
        let [socket, control] = ["wayland-", "sway-ipc."].map(|start| {
            eventually("the compositor", || {
                assert_eq!(server.0.try_wait().unwrap(), None, "sway did not start");
                let name =
                    runtime.list("").into_iter().find(|name| name.starts_with(start) && !name.ends_with(".lock"));
                name.map(|name| runtime.path(&name))
            })
        });
        Self { _server: server, runtime, socket, control }
    }

    fn connect<'a>(&self, client: &'a mut Command) -> &'a mut Command {
        client.env("XDG_RUNTIME_DIR", self.runtime.path("")).env("WAYLAND_DISPLAY", &self.socket);
        client.env("SWAYSOCK", &self.control)
    }

    /// Runs swaymsg, grim or wtype, and gives what it printed.
    pub fn run(&self, line: &str) -> Vec<u8> {
        let mut words = line.split_whitespace();
        let output = self.connect(Command::new(words.next().unwrap()).args(words)).output().expect(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    }

    /// A virtual keyboard is new to the window each time, and is given a moment to be noticed.
    pub fn press(&self, keys: &str) {
        self.run(&format!("wtype -s 300 {keys} -s 100"));
    }

    pub fn screenshot(&self) -> RgbaImage {
        image::load_from_memory(&self.run("grim -l 0 -")).unwrap().into_rgba8()
    }

    /// Waits until the top left of the screen is this picture. `nudge` is done before each look.
    pub fn shows(&self, what: &str, expected: &RgbaImage, nudge: impl Fn()) {
        eventually(what, || {
            nudge();
            let shown =
                image::imageops::crop_imm(&self.screenshot(), 0, 0, expected.width(), expected.height()).to_image();
            (difference(&shown, expected) < 0.1).then_some(())
        });
    }

    pub fn open(&self, mut command: Command) -> Running {
        let mut program = Running(self.connect(&mut command).spawn().unwrap());
        eventually("a window", || {
            assert_eq!(program.0.try_wait().unwrap(), None, "the program ended before it had a window");
            String::from_utf8_lossy(&self.run("swaymsg -t get_tree")).contains("vizmorph").then_some(())
        });
        program
    }
}
