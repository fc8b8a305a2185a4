//! The zone that is written after a time: an offset, an abbreviation or a name.

use super::Clock;

/// Abbreviations with one usual meaning, and their minutes ahead of UTC.
const ABBREVIATIONS: [(&str, i16); 36] = [
    ("HST", -600),
    ("AKST", -540),
    ("AKDT", -480),
    ("PST", -480),
    ("PDT", -420),
    ("MST", -420),
    ("MDT", -360),
    ("CST", -360),
    ("CDT", -300),
    ("EST", -300),
    ("EDT", -240),
    ("NST", -210),
    ("NDT", -150),
    ("BRT", -180),
    ("WET", 0),
    ("WEST", 60),
    ("BST", 60),
    ("CET", 60),
    ("CEST", 120),
    ("MEZ", 60),
    ("MESZ", 120),
    ("EET", 120),
    ("EEST", 180),
    ("SAST", 120),
    ("MSK", 180),
    ("HKT", 480),
    ("SGT", 480),
    ("AWST", 480),
    ("JST", 540),
    ("KST", 540),
    ("ACST", 570),
    ("ACDT", 630),
    ("AEST", 600),
    ("AEDT", 660),
    ("NZST", 720),
    ("NZDT", 780),
];
/// Abbreviations that follow daylight saving.
const REGIONS: [(&str, &str); 4] =
    [("ET", "America/New_York"), ("CT", "America/Chicago"), ("MT", "America/Denver"), ("PT", "America/Los_Angeles")];

/// What the words after a time say of its zone.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct WrittenZone {
    /// Minutes ahead of UTC.
    pub offset: Option<i16>,
    /// A zone with rules of its own, such as `America/Los_Angeles`.
    pub named: Option<Clock>,
    /// It has a name that is unknown or has several meanings, such as `IST`.
    pub is_unclear: bool,
}

impl WrittenZone {
    /// Takes in one more word. `None` if that says nothing of a zone.
    pub fn and(mut self, word: &str) -> Option<Self> {
        let (word, bracketed) = word.split_once('[').unwrap_or((word, ""));
        let region = REGIONS.iter().find(|(short, _)| *short == word).map(|(_, name)| *name);
        let name = region.or(word.contains('/').then_some(word)).or(bracketed.strip_suffix(']'));
        self.named = name.and_then(Clock::of_zone).or(self.named);
        match (abbreviated(word), offset_minutes(word)) {
            // Digits say more than an abbreviation does: `+0800 CST` is China's time.
            (Some(minutes), _) => self.offset = self.offset.or(Some(minutes)),
            (None, Some(minutes)) => self.offset = Some(minutes),
            _ if name.is_some() || is_abbreviation(word) => self.is_unclear = true,
            _ => return None,
        }
        self.is_unclear &= self.offset.is_none() && self.named.is_none();
        Some(self)
    }

    /// The instant at which the zone's clocks show a time. Without a known zone it is that time.
    pub fn instant(&self, wall: f64) -> f64 {
        match self.offset {
            Some(minutes) => wall - f64::from(minutes) * 60_000.0,
            None => self.named.unwrap_or_default().instant(wall),
        }
    }
}

fn abbreviated(word: &str) -> Option<i16> {
    ABBREVIATIONS.iter().find(|(name, _)| *name == word).map(|(_, minutes)| *minutes)
}

/// Whether a word is written as zones are abbreviated. The last letter stands for "time".
fn is_abbreviation(word: &str) -> bool {
    (3..=5).contains(&word.len()) && word.ends_with('T') && word.bytes().all(|byte| byte.is_ascii_uppercase())
}

/// Minutes ahead of UTC, from `Z`, `+05:30`, `GMT-4` or `CEST`.
pub(super) fn offset_minutes(word: &str) -> Option<i16> {
    if let Some(minutes) = abbreviated(word) {
        return Some(minutes);
    }
    let offset = ["Z", "z", "UTC", "GMT"].iter().find_map(|name| word.strip_prefix(name)).unwrap_or(word);
    if offset.is_empty() {
        return (!word.is_empty()).then_some(0);
    }
    let amount = offset.strip_prefix(['+', '-'])?;
    let (hours, minutes) = match amount.split_once(':') {
        Some(parts) => parts,
        None if amount.len() == 4 => amount.split_at_checked(2)?,
        None => (amount, "0"),
    };
    let below = |text: &str, limit: u32| super::time::digits(text).filter(|&count| count < limit);
    let minutes = below(hours, 24)? * 60 + below(minutes, 60)?;
    Some(minutes as i16 * if offset.starts_with('-') { -1 } else { 1 })
}
