//! Remembers the scripts that no installed font covers, and says which font to install.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use unicode_script::{Script, UnicodeScript};

/// A family of fonts, with its package in Debian and Ubuntu.
type Fonts = (&'static str, &'static str);

const CJK: Fonts = ("Noto Sans CJK", "fonts-noto-cjk");
const EMOJI: Fonts = ("Noto Color Emoji", "fonts-noto-color-emoji");
const OTHER: Fonts = ("the Noto fonts", "fonts-noto-core");

/// By script: its fonts, and the first text that needed them.
static MISSING: Mutex<BTreeMap<&str, (Fonts, String)>> = Mutex::new(BTreeMap::new());

/// Notes that these letters of a text have no glyph.
pub(super) fn note(letters: &str, text: &str) {
    let Some((script, fonts)) = letters.chars().next().map(script_of) else { return };
    let mut missing = MISSING.lock().unwrap_or_else(PoisonError::into_inner);
    missing.entry(script).or_insert_with(|| (fonts, text.chars().take(40).collect()));
}

fn script_of(letter: char) -> (&'static str, Fonts) {
    match (letter.script(), letter) {
        (Script::Han, _) | (Script::Common, '\u{3000}'..='\u{33ff}' | '\u{ff00}'..='\u{ffef}') => {
            ("Han (Chinese and Japanese)", CJK)
        }
        (Script::Hiragana | Script::Katakana, _) => ("Japanese kana", CJK),
        (Script::Hangul, _) => ("Hangul (Korean)", CJK),
        (_, '\u{2600}'..='\u{27bf}' | '\u{1f000}'..='\u{1faff}') => ("emoji", EMOJI),
        (Script::Common | Script::Inherited | Script::Unknown, _) => ("some symbols", OTHER),
        (script, _) => (script.full_name(), OTHER),
    }
}

/// A warning for each script that this process has had to draw as boxes, because no installed font has it.
pub fn missing_fonts() -> Vec<String> {
    let warning = |(script, ((family, package), text)): (&&str, &(Fonts, String))| {
        let remedy = format!(" (on Debian or Ubuntu: apt install {package})");
        let remedy = if cfg!(target_os = "linux") { &remedy } else { "" };
        let script = script.replace('_', " ");
        let text = text.replace(char::is_control, " ");
        format!("no installed font has {script}, so \"{text}\" is drawn with boxes; install {family}{remedy}")
    };
    MISSING.lock().unwrap_or_else(PoisonError::into_inner).iter().map(warning).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::marks::typeset::{Face, shape};

    #[test]
    fn each_script_has_its_package() {
        let packages = ['東', '서', '🍎', 'ह'].map(|letter| script_of(letter).1.1);
        assert_eq!(packages, ["fonts-noto-cjk", "fonts-noto-cjk", "fonts-noto-color-emoji", "fonts-noto-core"]);
        assert_eq!(script_of('ก').0, "Thai");
    }

    #[test]
    fn only_text_without_a_font_is_warned_of() {
        shape("Zürich \u{200b}Ωμέγα", Face::Regular, Default::default());
        // Unicode has not assigned this letter, so no machine has a font for it.
        shape("unheard \u{5fff0}", Face::Regular, Default::default());
        let warnings = missing_fonts().concat();
        assert!(warnings.contains("unheard") && !warnings.contains("Zürich"), "{warnings}");
    }
}
