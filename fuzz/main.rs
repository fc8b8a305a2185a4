//! Feeds libFuzzer's inputs to the parser that `VIZMORPH_FUZZ` names. `scripts/fuzz` runs it.

#![no_main]

use std::sync::LazyLock;

static TARGET: LazyLock<String> = LazyLock::new(|| std::env::var("VIZMORPH_FUZZ").unwrap_or_default());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| vizmorph::fuzzing::run(&TARGET, bytes));
