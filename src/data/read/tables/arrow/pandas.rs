//! pandas' periods, which are stored as a count of months, weeks or other steps since 1970.

use arrow_schema::Field;

use crate::data::time::{DAY, midnight, month_named, weekday_named};

/// The length of a period, and where such periods end.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Frequency {
    /// This many months, in years that end with this month.
    Months {
        length: i64,
        last_month: i64,
    },
    /// Weeks that end this many days after a Sunday.
    Weeks(i64),
    BusinessDays,
    Milliseconds(f64),
}

impl Frequency {
    pub const QUARTERS: Self = Self::Months { length: 3, last_month: 12 };

    /// That of a field of periods, such as `M`, `Q-MAR` or `15min`. A multiple does not change what is counted.
    pub fn of(field: &Field) -> Option<Self> {
        field.metadata().get("ARROW:extension:name").filter(|name| *name == "pandas.period")?;
        let details: serde_json::Value =
            serde_json::from_str(field.metadata().get("ARROW:extension:metadata")?).ok()?;
        let text = details["freq"].as_str()?.trim_start_matches(|digit: char| digit.is_ascii_digit());
        let (step, end) = text.split_once('-').unwrap_or((text, ""));
        let end = end.to_lowercase();
        let last_month = month_named(&end).map_or(12, i64::from);
        Some(match step {
            "Y" | "YE" | "A" => Self::Months { length: 12, last_month },
            "Q" | "QE" => Self::Months { length: 3, last_month },
            "M" | "ME" => Self::Months { length: 1, last_month },
            "W" => Self::Weeks(weekday_named(&end).map_or(0, |day| i64::from(day % 7))),
            "B" => Self::BusinessDays,
            "D" => Self::Milliseconds(DAY),
            "h" | "H" => Self::Milliseconds(3_600_000.0),
            "min" | "T" => Self::Milliseconds(60_000.0),
            "s" | "S" => Self::Milliseconds(1000.0),
            "ms" | "L" => Self::Milliseconds(1.0),
            "us" | "U" => Self::Milliseconds(1e-3),
            "ns" | "N" => Self::Milliseconds(1e-6),
            _ => return None,
        })
    }

    /// When a period starts, in milliseconds since 1970. NaN if that is outside the calendar.
    pub fn start(self, ordinal: i64) -> f64 {
        let count = i128::from(ordinal);
        match self {
            Self::Months { length, last_month } => {
                let months = 1970 * 12 + count * i128::from(length) + i128::from(last_month - 12);
                let year = u32::try_from(months.div_euclid(12)).ok();
                year.and_then(|year| midnight(year, months.rem_euclid(12) as u32 + 1, 1)).unwrap_or(f64::NAN)
            }
            // 1970 began on a Thursday.
            Self::Weeks(end) => (count * 7 + i128::from(end) - 10) as f64 * DAY,
            Self::BusinessDays => ((count + 3).div_euclid(5) * 7 + (count + 3).rem_euclid(5) - 3) as f64 * DAY,
            Self::Milliseconds(length) => ordinal as f64 * length,
        }
    }
}
