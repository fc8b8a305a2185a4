//! Every format, read back by another decoder; and what a failure leaves behind.

use std::io::{Cursor, Read};
use std::process::{Command, Stdio};

use image::AnimationDecoder;

use crate::support::{Folder, assert_refusal, difference, eventually};

const MORPH: &str = "morph demo:cars --from table --to parallel --size 320x240";

fn total_milliseconds(frames: &[image::Frame]) -> f64 {
    frames
        .iter()
        .map(|frame| frame.delay().numer_denom_ms())
        .map(|(numerator, denominator)| f64::from(numerator) / f64::from(denominator))
        .sum()
}

#[test]
fn lossless_formats_hold_the_same_frames_from_0_to_1() {
    let folder = Folder::new();
    let stills = ["0", "0.5", "1"].map(|at| folder.picture(&format!("{MORPH} --at {at}")));
    assert!(difference(&stills[0], &stills[1]) > 3.0 && difference(&stills[1], &stills[2]) > 3.0);
    let three = format!("{MORPH} --fps 2 --duration 1.6");

    assert!(
        folder.run(&format!("{three} -o -")).stdout
            == stills.iter().flat_map(|still| still.as_raw().clone()).collect::<Vec<u8>>()
    );
    folder.run(&format!("{three} -o frames/"));
    assert_eq!(folder.list("frames"), ["frame-00000.png", "frame-00001.png", "frame-00002.png"]);
    folder.run(&format!("{three} -o a.apng"));
    let animation = image::codecs::png::PngDecoder::new(Cursor::new(folder.bytes("a.apng"))).unwrap().apng().unwrap();
    let animation = animation.into_frames().collect_frames().unwrap();
    assert_eq!(total_milliseconds(&animation), 1500.0);
    let strip = folder.picture(&format!("{MORPH} --strip 3"));
    for (index, still) in stills.iter().enumerate() {
        assert!(folder.image(&format!("frames/frame-0000{index}.png")) == *still);
        assert!(animation[index].buffer() == still);
        assert!(image::imageops::crop_imm(&strip, 320 * index as u32, 0, 320, 240).to_image() == *still);
    }
}

#[test]
fn a_gif_keeps_time_and_colour() {
    let folder = Folder::new();
    folder.run(&format!("{MORPH} --color Origin --fps 30 --duration 1 -o a.gif"));
    let frames = image::codecs::gif::GifDecoder::new(Cursor::new(folder.bytes("a.gif")))
        .unwrap()
        .into_frames()
        .collect_frames()
        .unwrap();
    assert_eq!((frames.len(), total_milliseconds(&frames)), (30, 1000.0));
    assert_eq!(frames[29].buffer().get_pixel(0, 0).0, [255; 4]);
    assert!(difference(frames[29].buffer(), &folder.picture(&format!("{MORPH} --color Origin"))) < 2.0);
}

#[test]
fn video_of_an_odd_size_has_every_frame_and_is_tagged_as_srgb() {
    let folder = Folder::new();
    let scene = "morph demo:cars --from table --to parallel --size 321x241";
    let end = folder.picture(scene);
    for name in ["-a.mp4", "a b;c.webm"] {
        folder.run(&format!("{scene} --fps 10 --duration 1 '--output={name}'"));
        let decoded = Command::new("ffmpeg")
            .arg("-i")
            .arg(folder.path(name))
            .args("-f rawvideo -pix_fmt rgba -".split(' '))
            .output()
            .unwrap();
        assert!(String::from_utf8_lossy(&decoded.stderr).contains("(tv, bt709/bt709/iec61966-2-1"), "{name}");
        let decoded = decoded.stdout;
        assert_eq!(decoded.len(), 10 * 322 * 242 * 4, "{name}");
        let last = image::RgbaImage::from_raw(322, 242, decoded[9 * 322 * 242 * 4..].to_vec()).unwrap();
        assert!(difference(&image::imageops::crop_imm(&last, 0, 0, 321, 241).to_image(), &end) < 6.0, "{name}");
    }
}

#[cfg(unix)]
#[test]
fn a_failing_ffmpeg_is_quoted_and_the_old_file_stays() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::new();
    folder.write("ffmpeg", "#!/bin/sh\necho 'no such codec' >&2\nexit 3\n");
    std::fs::set_permissions(folder.path("ffmpeg"), std::fs::Permissions::from_mode(0o755)).unwrap();
    folder.write("a.mp4", "old");
    let output = folder.command(&format!("{MORPH} -o a.mp4")).env("PATH", folder.path("")).output().unwrap();
    assert_refusal(&output, 1, &["ffmpeg", "no such codec"]);
    assert_eq!((folder.text("a.mp4"), folder.list("")), ("old".into(), vec!["a.mp4".into(), "ffmpeg".into()]));
}

#[cfg(unix)]
#[test]
fn a_video_that_is_not_whole_replaces_nothing_though_ffmpeg_reports_success() {
    use std::os::unix::fs::PermissionsExt;
    let real = r#"for last; do :; done; file=${last#file:}; export PATH="${PATH#*:}""#;
    let faults = [
        r#"ffmpeg "$@"; truncate -s -1 "$file""#,
        r#"ffmpeg "$@"; truncate -s 2000 "$file""#,
        // A file that is sound, but ends after two frames.
        r#"head -c 614400 | ffmpeg "$@""#,
        "true",
    ];
    let folder = Folder::new();
    let path = format!("{}:{}", folder.path("bin").display(), std::env::var("PATH").unwrap());
    for (fault, name) in faults.into_iter().flat_map(|fault| [(fault, "a.mp4"), (fault, "a.webm")]) {
        folder.write("bin/ffmpeg", format!("#!/bin/sh\n{real}\n{fault}\nexit 0\n"));
        std::fs::set_permissions(folder.path("bin/ffmpeg"), std::fs::Permissions::from_mode(0o755)).unwrap();
        folder.write(name, "old");
        let mut export = folder.command(&format!("{MORPH} --fps 4 --duration 1 -o {name}"));
        assert_refusal(&export.env("PATH", &path).output().unwrap(), 1, &[name, "whole video", "disk is full"]);
        assert_eq!(folder.text(name), "old", "{fault}");
    }
    assert_eq!(folder.list(""), ["a.mp4", "a.webm", "bin"]);
}

#[test]
fn the_progress_of_a_pdf_covers_its_encoding_and_can_stop_it() {
    use vizmorph::{Error, Export, Renderer, Scene};
    let folder = Folder::new();
    let story = format!("version = 3\ndata.file = 'demo:cars'\n{}", "[[step]]\nview = 'pie'\n".repeat(4));
    let mut scene = Scene::load(&story.parse().unwrap()).unwrap();
    let mut renderer = Renderer::headless().unwrap();
    let mut reports = Vec::new();
    let export = Export::to(folder.path("a.pdf")).on_progress(|done, pages| {
        reports.push((done, pages));
        true
    });
    export.run(&mut scene, &mut renderer).unwrap();
    // All pages are drawn in the first half, and encoded in the second.
    assert_eq!(reports, [0, 0, 1, 1, 2, 2, 3, 3].map(|done| (done, 4)));

    let stopped = Export::to(folder.path("b.pdf")).on_progress(|done, _| done < 3).run(&mut scene, &mut renderer);
    assert!(matches!(stopped, Err(Error::Cancelled)));
    assert_eq!(folder.list(""), ["a.pdf"]);
}

#[cfg(unix)]
#[test]
fn ctrl_c_leaves_the_old_file_and_nothing_else() {
    for name in ["a.gif", "a.mp4"] {
        let folder = Folder::new();
        folder.write(name, "old");
        let mut export =
            folder.command(&format!("{MORPH} --duration 10000 -o {name}")).stderr(Stdio::null()).spawn().unwrap();
        let has_begun =
            |name: &String| name.starts_with('.') && folder.path(name).metadata().is_ok_and(|file| file.len() > 0);
        eventually("the export to begin", || folder.list("").into_iter().find(has_begun));
        assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", export.id())]).status().unwrap().success());
        assert_eq!(export.wait().unwrap().code(), Some(130));
        assert_eq!((folder.text(name), folder.list("")), ("old".into(), vec![name.into()]));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let folder = Folder::new();
    std::os::unix::fs::symlink("/dev/full", folder.path("a.png")).unwrap();
    folder.refuses(&format!("{MORPH} -o a.png"), 1, &["a.png", "space"]);
    std::os::unix::fs::symlink("/dev/full", folder.path("a.mp4")).unwrap();
    folder.refuses(&format!("{MORPH} --fps 2 --duration 1 -o a.mp4"), 1, &["a.mp4", "space"]);
}

#[test]
fn raw_frames_come_as_they_are_ready_and_stop_with_their_reader() {
    let folder = Folder::new();
    let mut export = folder
        .command(&format!("{MORPH} --duration 100000 -o -"))
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut first = vec![0; 320 * 240 * 4];
    export.stdout.take().unwrap().read_exact(&mut first).unwrap();
    assert!(export.wait().unwrap().success());
    assert!(first == folder.picture(&format!("{MORPH} --at 0")).into_raw());
}

fn gif_frames(folder: &Folder, name: &str) -> Vec<image::Frame> {
    let decoder = image::codecs::gif::GifDecoder::new(Cursor::new(folder.bytes(name))).unwrap();
    decoder.into_frames().collect_frames().unwrap()
}

#[test]
fn the_demo_gif_and_the_tour_page_are_small_and_stay_close_to_their_frames() {
    let folder = Folder::new();
    let scene = "morph demo:cars --from table --to parallel --color Origin --highlight 20,123";
    folder.run(&format!("{scene} -o cars.gif"));
    folder.run("play demo:tour -o tour.html");
    for name in ["cars.gif", "tour.html"] {
        assert!(folder.bytes(name).len() <= 10_000_000, "{name}: {}", folder.bytes(name).len());
    }
    let frames = gif_frames(&folder, "cars.gif");
    // It rests on its last frame.
    assert_eq!(total_milliseconds(&frames), 10_400.0 + 1500.0);
    for index in [60, 120, frames.len() - 1] {
        let at = (total_milliseconds(&frames[..index]) / (10_400.0 - 50.0)).min(1.0);
        let apart = difference(frames[index].buffer(), &folder.picture(&format!("{scene} --size 960x540 --at {at}")));
        assert!(apart < 2.5, "frame {index}: {apart}");
    }
}

#[test]
fn a_still_is_held_once_unless_the_frames_were_counted() {
    let folder = Folder::new();
    folder.write("hold.toml", "version = 2\ndata.file = 'demo:cars'\n[[step]]\nview = 'pie'\nhold = 2");
    for (flags, count) in [("", 1), ("--fps 10", 20), ("--duration 2", 40)] {
        folder.run(&format!("play hold.toml --size 321x240 {flags} -o a.gif"));
        let frames = gif_frames(&folder, "a.gif");
        assert_eq!((frames.len(), total_milliseconds(&frames), frames[0].buffer().width()), (count, 2000.0, 321));
    }
    folder.run("play hold.toml -o a.apng");
    folder.run("play hold.toml -o a.png");
    assert!(folder.bytes("a.apng").len() < 2 * folder.bytes("a.png").len());
}

#[test]
fn transparent_frames_lie_on_white_as_the_opaque_ones_do() {
    let folder = Folder::new();
    let scenes =
        [MORPH, "morph demo:zipcodes --from map --to map --size 320x240", "pixelplex demo:links --size 320x240"];
    for scene in scenes {
        let clear = folder.picture(&format!("{scene} --transparent"));
        assert!(clear.pixels().filter(|pixel| pixel[3] == 0).count() > 320 * 240 / 5, "{scene}");
        let mut laid = image::RgbaImage::from_pixel(320, 240, image::Rgba([255; 4]));
        image::imageops::overlay(&mut laid, &clear, 0, 0);
        assert!(difference(&laid, &folder.picture(scene)) < 1.0, "{scene}");
    }
    let brief = format!("{MORPH} --transparent --fps 2 --duration 1");
    for (name, decoder) in [("a.apng", "apng"), ("a.webm", "libvpx-vp9")] {
        folder.run(&format!("{brief} -o {name}"));
        let mut ffmpeg = Command::new("ffmpeg");
        ffmpeg
            .args(["-c:v", decoder, "-i"])
            .arg(folder.path(name))
            .args("-frames:v 1 -f rawvideo -pix_fmt rgba -".split(' '));
        let pixels = ffmpeg.output().unwrap().stdout;
        assert!(pixels[3] < 8 && pixels.iter().skip(3).step_by(4).any(|&alpha| alpha > 200), "{name}");
    }
    folder.refuses(&format!("{brief} -o a.mp4"), 2, &["--transparent", ".webm"]);
    folder.refuses(&format!("{MORPH} --interactive -o a.png"), 2, &["--interactive", ".html"]);
}
