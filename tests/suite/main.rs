//! Every integration test, in one binary, since each one more would be linked anew.
//!
//! They draw for real. Without an adapter, Xvfb, xdotool or ffmpeg they fail; `scripts/test` installs those.

mod command_line;
mod counts;
mod explore;
mod exports;
mod page;
mod pictures;
mod reading;
mod sampling;
mod stories;
mod support;
mod transmogrify;
mod views;
mod window;
