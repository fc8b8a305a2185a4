//! `vizmorph doctor`: what this machine can do, and how to mend what it cannot.

use std::process::Command;

use super::{run, terminal};
use crate::error::{ADAPTER_REMEDY, FFMPEG_REMEDY};
use crate::export::WebPlayer;
use crate::render::describe_adapters;
use crate::spec::Spec;
use crate::{Compute, Renderer, Result, Scene, Viewport};

pub(super) fn run() -> Result<()> {
    let mut lines = vec![("vizmorph", env!("CARGO_PKG_VERSION").to_owned())];
    let mut adapters = describe_adapters();
    if adapters.is_empty() {
        adapters.push(format!("MISSING. {ADAPTER_REMEDY}"));
    }
    lines.extend(adapters.into_iter().map(|adapter| ("adapter", adapter)));
    let drawing = test_frame();
    lines.push(("drawing", drawing.as_ref().map_or_else(|_| "MISSING: see the error below".into(), String::clone)));
    lines.push(("window", window()));
    lines.push(("video", video()));
    let player = WebPlayer::built_in().map(|_| "the player is built in, for --interactive".to_owned());
    lines.push(("web", player.unwrap_or_else(|error| format!("MISSING: {error}"))));
    terminal::print(|out| lines.iter().try_for_each(|(name, state)| writeln!(out, "{name:<9} {state}")))?;
    drawing.map(drop)
}

fn test_frame() -> Result<String> {
    let mut renderer = Renderer::headless()?;
    let mut spec = Spec::pixelplex("demo:cars");
    spec.chart.max_lines = Some(0);
    Scene::load(&spec)?.render(&mut renderer, Viewport::new(320, 240), 1.0)?;
    let threads = rayon::current_num_threads();
    let place = if renderer.compute() == Compute::Gpu { "the GPU".into() } else { format!("{threads} threads") };
    Ok(format!("a test frame was drawn on {}; rows are aggregated on {place}", renderer.gpu().description()))
}

fn window() -> String {
    if !cfg!(feature = "app") {
        return "MISSING: built without the `app` feature; -o still writes files".into();
    }
    if !run::has_display() {
        return "MISSING: there is no display; -o still writes files".into();
    }
    #[cfg(feature = "app")]
    if let Some(missing) = crate::app::missing_libraries() {
        return format!("MISSING: {missing}");
    } else if crate::app::is_wayland() {
        return "there is a Wayland display, where files cannot be dropped on the window".into();
    }
    "there is a display".into()
}

fn video() -> String {
    let Ok(listed) = Command::new("ffmpeg").args(["-hide_banner", "-encoders"]).output() else {
        return format!("MISSING: .mp4 and .webm need ffmpeg. {FFMPEG_REMEDY}");
    };
    let listed = String::from_utf8_lossy(&listed.stdout);
    let state = |encoder: &str, kind: &str| {
        if listed.contains(encoder) { format!("writes {kind}") } else { format!("is MISSING {encoder} for {kind}") }
    };
    format!("ffmpeg {} and {}", state("libx264", ".mp4"), state("libvpx-vp9", ".webm"))
}
