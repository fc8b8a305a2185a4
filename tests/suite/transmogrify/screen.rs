//! Capture of another program's window, on a private display.

use std::io::Read;
use std::process::Stdio;

use x11rb::connection::Connection;
use x11rb::protocol::xproto::{self, AtomEnum, ConnectionExt, PropMode, WindowClass};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use crate::support::display::{Display, Running};
use crate::support::{Folder, assert_refusal, eventually, pixels_near};

pub const ORANGE: [u8; 3] = [0xff, 0x88, 0x00];
pub const GREEN: [u8; 3] = [0x00, 0xbb, 0x44];
const BLUE: [u8; 3] = [0x22, 0x11, 0xff];

/// A window of 200x100 whose right half is blue, and whose left half can be painted.
pub struct Sign {
    server: RustConnection,
    window: u32,
}

fn pixel([red, green, blue]: [u8; 3]) -> u32 {
    u32::from_be_bytes([0, red, green, blue])
}

impl Sign {
    pub fn open(display: &Display, title: &str, x: i16) -> Self {
        let server = x11rb::connect(Some(&display.name)).unwrap().0;
        let create = |parent, x, y, width, color| {
            let (id, look) =
                (server.generate_id().unwrap(), xproto::CreateWindowAux::new().background_pixel(pixel(color)));
            server.create_window(0, id, parent, x, y, width, 100, 0, WindowClass::INPUT_OUTPUT, 0, &look).unwrap();
            server.map_window(id).unwrap();
            id
        };
        let window = create(server.setup().roots[0].root, x, 900, 200, ORANGE);
        create(window, 100, 0, 100, BLUE);
        server
            .change_property8(PropMode::REPLACE, window, AtomEnum::WM_NAME, AtomEnum::STRING, title.as_bytes())
            .unwrap();
        server.sync().unwrap();
        Self { server, window }
    }

    pub fn paint(&self, color: [u8; 3]) {
        self.server
            .change_window_attributes(
                self.window,
                &xproto::ChangeWindowAttributesAux::new().background_pixel(pixel(color)),
            )
            .unwrap();
        self.server.clear_area(false, self.window, 0, 0, 0, 0).unwrap();
        self.server.sync().unwrap();
    }
}

#[test]
fn the_screen_a_region_and_a_covered_window_are_captured_headless() {
    let (folder, display) = (Folder::new(), Display::start());
    let _sign = Sign::open(&display, "Sales board", 300);
    let run = |flags: &str| {
        folder
            .command(&format!("transmogrify --capture {flags} -o out.png"))
            .env("DISPLAY", &display.name)
            .output()
            .unwrap()
    };
    let captured = |flags: &str| {
        assert_refusal(&run(flags), 0, &[]);
        folder.image("out.png")
    };
    assert!(
        captured("") == display.screenshot(1700, 1100) && captured("--monitor 1") == display.screenshot(1700, 1100)
    );
    let ring = captured("--region 300,900,200,100 --to ring:100,100,30,100");
    assert_eq!([&ring[(170, 100)].0[..3], &ring[(30, 100)].0[..3]], [ORANGE, BLUE]);

    let cover = Sign::open(&display, "Cover", 350);
    cover.paint(GREEN);
    assert!(captured("--window sales --to ring:100,100,30,100") == ring);
    assert_refusal(&run("--window absent"), 1, &["absent", "Sales board"]);
    assert_refusal(&run("--region 1600,0,200,100"), 1, &["outside the 1700x1100 screen"]);
    assert_refusal(&run("--monitor 3"), 1, &["no monitor 3"]);
}

#[test]
fn a_live_export_follows_the_window() {
    let (folder, display) = (Folder::new(), Display::start());
    let sign = Sign::open(&display, "Sales board", 300);
    let mut command = folder.command("transmogrify --live --window Sales --to circle:100,50,50 --animation none --bare --size 200x100 --duration 600 -o -");
    let mut program = Running(command.env("DISPLAY", &display.name).stdout(Stdio::piped()).spawn().unwrap());
    let mut next = || {
        let mut frame = image::RgbaImage::new(200, 100);
        program.0.stdout.as_mut().unwrap().read_exact(&mut frame).unwrap();
        frame[(130, 50)].0
    };
    assert_eq!(next()[..3], ORANGE);
    sign.paint(GREEN);
    eventually("the new colour", || (next()[..3] == GREEN).then_some(()));
}

#[test]
fn a_live_warp_in_the_window_follows_another_window_and_outlives_it() {
    let (folder, display) = (Folder::new(), Display::start());
    let sign = Sign::open(&display, "Sales board", 300);
    let window = display.open(folder.command("transmogrify --live --window Sales --to ring --at 1"));
    // The result lies to the right of its picture, with the painted half on its right.
    let result_has =
        |color| pixels_near(&display.screenshot(1090, 720), color).iter().filter(|(x, _)| *x > 850).count() > 10_000;
    eventually("the warp", || result_has(ORANGE).then_some(()));
    sign.paint(GREEN);
    eventually("the change", || (result_has(GREEN) && !result_has(ORANGE)).then_some(()));
    drop(sign);
    display.xdotool("key t");
    eventually("the last picture, in the dark", || {
        (display.screenshot(9, 9)[(4, 4)][0] < 40 && result_has(GREEN)).then_some(())
    });
    assert!(window.quit().success());
}
