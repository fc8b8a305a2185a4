//! Tells the crate whether it is built for a browser, and whether `scripts/player` has built the web player.

use std::env;
use std::path::Path;

const PLAYER: &str = "assets/player";

fn main() {
    println!("cargo::rustc-check-cfg=cfg(browser, has_player)");
    if env::var("TARGET").is_ok_and(|target| target == "wasm32-unknown-unknown") {
        println!("cargo::rustc-cfg=browser");
        println!("cargo::rerun-if-changed=build.rs");
        return;
    }
    println!("cargo::rerun-if-changed={PLAYER}");
    if ["page.js", "widget.js", "vizmorph.wasm.xz"].iter().all(|file| Path::new(PLAYER).join(file).is_file()) {
        println!("cargo::rustc-cfg=has_player");
    }
}
