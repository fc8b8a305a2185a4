//! Every integration test, in one binary, since each one more would be linked anew.
//!
//! They draw for real. Without an adapter, Xvfb, xdotool, Sway or ffmpeg they fail; `scripts/test` installs those.

#[cfg(target_os = "linux")]
mod adapters;
mod charts;
mod command_line;
mod counts;
mod explore;
mod exports;
mod figures;
mod follow;
mod look;
mod many_rows;
#[cfg(unix)]
mod outside_files;
#[cfg(target_os = "linux")]
mod overwriting;
mod page;
mod pictures;
mod reading;
#[rustfmt::skip]
mod released_api;
#[rustfmt::skip]
mod released_api_3b30496;
mod sampling;
mod settings;
mod stories;
mod support;
mod talk;
mod time;
mod time_files;
mod time_rule;
mod transitions;
mod transmogrify;
mod views;
#[cfg(all(target_os = "linux", feature = "app"))]
mod wayland;
mod window;
