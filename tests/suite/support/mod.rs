//! Runs the program as a user would, in a folder of its own.

#[cfg(all(target_os = "linux", feature = "app"))]
pub mod compositor;
pub mod display;

use std::path::PathBuf;
use std::process::{Command, Output};
use std::time::{Duration, Instant};

use image::RgbaImage;

pub struct Folder(tempfile::TempDir);

/// Splits at spaces, but for those between single quotes.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split('\'').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn image(&self, name: &str) -> RgbaImage {
        image::load_from_memory(&self.bytes(name)).unwrap().into_rgba8()
    }

    /// The names in a folder, hidden ones too, in order.
    pub fn list(&self, name: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.path(name)).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The program with these arguments, and with no display.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_vizmorph"));
        command.args(words(line)).current_dir(self.0.path());
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
        command.env("XDG_CONFIG_HOME", self.path("config"));
        command
    }

    /// Runs it, and demands success.
    pub fn run(&self, line: &str) -> Output {
        let output = self.command(line).output().unwrap();
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        output
    }

    /// Runs it with `-o`, and opens the picture.
    pub fn picture(&self, line: &str) -> RgbaImage {
        self.run(&format!("{line} -o picture.png"));
        self.image("picture.png")
    }

    /// Demands that it fails with this status, and says all of these things.
    pub fn refuses(&self, line: &str, status: i32, said: &[&str]) {
        assert_refusal(&self.command(line).output().unwrap(), status, said);
    }
}

#[track_caller]
pub fn assert_refusal(output: &Output, status: i32, said: &[&str]) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{message}");
    assert!(
        said.iter().all(|part| message.contains(part)) && !message.contains("panicked"),
        "wanted {said:?} in: {message}"
    );
}

/// Waits until `check` gives something. The limit only ends a test that has hung.
#[track_caller]
pub fn eventually<T>(what: &str, mut check: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = check() {
            return found;
        }
        assert!(start.elapsed() < Duration::from_secs(120), "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(60));
    }
}

/// The mean difference of two pictures' colour channels, from 0 to 255.
pub fn difference(a: &RgbaImage, b: &RgbaImage) -> f64 {
    assert_eq!(a.dimensions(), b.dimensions());
    let apart = a
        .pixels()
        .zip(b.pixels())
        .flat_map(|(a, b)| (0..3).map(move |channel| u64::from(a[channel].abs_diff(b[channel]))));
    apart.sum::<u64>() as f64 / f64::from(3 * a.width() * a.height())
}

/// The places of the pixels that are close to a colour.
pub fn pixels_near(image: &RgbaImage, color: [u8; 3]) -> Vec<(u32, u32)> {
    let is_near = |pixel: &image::Rgba<u8>| (0..3).all(|channel| pixel[channel].abs_diff(color[channel]) < 24);
    image.enumerate_pixels().filter(|(.., pixel)| is_near(pixel)).map(|(x, y, _)| (x, y)).collect()
}
