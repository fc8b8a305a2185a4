//! A real window on a private Xvfb, driven by xdotool.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, ExitStatus, Stdio};

use image::RgbaImage;

use super::{Folder, difference, eventually};

/// A process that ends with the test.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

pub struct Display {
    pub name: String,
    _server: Running,
    screen: Folder,
}

impl Display {
    pub fn start() -> Self {
        let screen = Folder::new();
        let mut server = Command::new("Xvfb");
        server
            .args("-displayfd 1 -screen 0 1700x1100x24 -nolisten tcp -noreset -fbdir".split(' '))
            .arg(screen.path(""));
        let mut server =
            Running(server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("Xvfb is installed"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        assert!(!number.is_empty(), "Xvfb did not start");
        Self { name: format!(":{}", number.trim()), _server: server, screen }
    }

    /// What xdotool printed, if it succeeded.
    pub fn try_xdotool(&self, line: &str) -> Option<String> {
        let output = Command::new("xdotool")
            .args(line.split_whitespace())
            .env("DISPLAY", &self.name)
            .output()
            .expect("xdotool is installed");
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }

    pub fn xdotool(&self, line: &str) -> String {
        self.try_xdotool(line).unwrap_or_else(|| panic!("xdotool {line} failed"))
    }

    pub fn click(&self, (x, y): (u32, u32)) {
        self.xdotool(&format!("mousemove {x} {y} sleep 0.1 click 1"));
    }

    pub fn drag(&self, (x, y): (u32, u32), (to_x, to_y): (u32, u32)) {
        let middle = format!("{} {}", x.midpoint(to_x), y.midpoint(to_y));
        self.xdotool(&format!(
            "mousemove {x} {y} sleep 0.1 mousedown 1 mousemove {middle} mousemove {to_x} {to_y} mouseup 1"
        ));
    }

    /// The top left of the screen, which is where a window opens. Xvfb keeps its screen in a file, in XWD format.
    pub fn screenshot(&self, width: u32, height: u32) -> RgbaImage {
        let file = self.screen.bytes("Xvfb_screen0");
        let field = |index: usize| u32::from_be_bytes(file[4 * index..][..4].try_into().unwrap()) as usize;
        let (pixels, row_bytes) = (&file[field(0) + 12 * field(19)..], field(12));
        RgbaImage::from_fn(width, height, |x, y| {
            let pixel = &pixels[y as usize * row_bytes + 4 * x as usize..];
            image::Rgba([pixel[2], pixel[1], pixel[0], 255])
        })
    }

    /// Waits until the top left of the screen is this picture.
    pub fn shows(&self, what: &str, expected: &RgbaImage) {
        eventually(what, || {
            (difference(&self.screenshot(expected.width(), expected.height()), expected) < 0.1).then_some(())
        });
    }

    /// Starts the program, and gives its window the keyboard.
    pub fn open(&self, mut command: Command) -> Window<'_> {
        let mut program = Running(command.env("DISPLAY", &self.name).spawn().unwrap());
        let id = eventually("a window", || {
            assert_eq!(program.0.try_wait().unwrap(), None, "the program ended before it had a window");
            self.try_xdotool("search --onlyvisible --name vizmorph")
        });
        self.xdotool(&format!("mousemove 1699 1099 windowfocus {id}"));
        Window { display: self, id, program }
    }
}

pub struct Window<'a> {
    display: &'a Display,
    pub id: String,
    pub program: Running,
}

impl Window<'_> {
    pub fn title(&self) -> String {
        self.display.xdotool(&format!("getwindowname {}", self.id))
    }

    pub fn quit(mut self) -> ExitStatus {
        self.display.xdotool("key q");
        eventually("the program to end", || self.program.0.try_wait().unwrap())
    }
}
