//! Countries by their ISO 3166 codes, and by the names that tables give them.

use celes::Country;
use unicode_normalization::UnicodeNormalization;

/// Names in common use that the standard lacks, as `plain` writes them, with their countries' codes.
const OTHER_NAMES: [(&str, &str); 44] = [
    ("uk", "GB"),
    ("greatbritain", "GB"),
    ("unitedkingdom", "GB"),
    ("unitedstates", "US"),
    ("el", "GR"),
    ("uae", "AE"),
    ("drc", "CD"),
    ("drcongo", "CD"),
    ("congodemrep", "CD"),
    ("congokinshasa", "CD"),
    ("democraticrepubliccongo", "CD"),
    ("congodemocraticrepublic", "CD"),
    ("congorep", "CG"),
    ("congobrazzaville", "CG"),
    ("republiccongo", "CG"),
    ("korearep", "KR"),
    ("koreasouth", "KR"),
    ("korearepublic", "KR"),
    ("koreanorth", "KP"),
    ("koreadempeoplesrep", "KP"),
    ("ivorycoast", "CI"),
    ("cotedivoire", "CI"),
    ("burma", "MM"),
    ("swaziland", "SZ"),
    ("easttimor", "TL"),
    ("timor", "TL"),
    ("capeverde", "CV"),
    ("laos", "LA"),
    ("laopdr", "LA"),
    ("syria", "SY"),
    ("kyrgyzrepublic", "KG"),
    ("slovakrepublic", "SK"),
    ("czechrepublic", "CZ"),
    ("macedonia", "MK"),
    ("northmacedonia", "MK"),
    ("turkey", "TR"),
    ("turkiye", "TR"),
    ("westbankandgaza", "PS"),
    ("egyptarabrep", "EG"),
    ("iranislamicrep", "IR"),
    ("yemenrep", "YE"),
    ("venezuelarb", "VE"),
    ("somaliafedrep", "SO"),
    ("falklandislands", "FK"),
];

/// In lower case, with no accents, spaces or punctuation, and without the words that come and go.
fn plain(name: &str) -> String {
    let letters = String::from_iter(name.replace('&', " and ").nfd().filter(char::is_ascii)).to_lowercase();
    let words = letters.split(|own: char| !own.is_ascii_alphanumeric()).filter(|word| !["the", "of"].contains(word));
    words.map(|word| if word == "st" { "saint" } else { word }).collect()
}

fn country(text: &str) -> Option<Country> {
    if let Ok(number) = text.trim().trim_end_matches(".0").parse::<usize>() {
        // The crate's own table of numbers is hashed for 64 bits, and finds nothing in a browser.
        return Country::get_countries().into_iter().find(|own| own.value == number);
    }
    let name = plain(text);
    let other = OTHER_NAMES.iter().find(|(own, _)| *own == name).map(|(_, code)| *code);
    let official = || Country::get_countries().into_iter().find(|own| plain(own.long_name) == name);
    // As in `Bolivia (Plurinational State of)`.
    let bare = || country(text.split_once(" (").filter(|(bare, _)| plain(bare) != "congo")?.0);
    other.unwrap_or(&name).parse().ok().or_else(official).or_else(bare)
}

/// The ISO number of the country that a name or a code stands for.
pub(super) fn country_number(text: &str) -> Option<usize> {
    Some(country(text)?.value)
}

/// Whether most of a column's values are the names or the codes of countries.
pub(crate) fn names_countries(column: &super::Column) -> bool {
    let names = column.as_codes().map_or(&[][..], |(_, names)| &names[..names.len().min(200)]);
    names.iter().filter(|name| country_number(name).is_some()).count() * 2 > names.len()
}

pub(crate) fn country_name(code: &str) -> Option<String> {
    Some(country(code)?.long_name.trim_start_matches("The ").to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_country_is_found_by_its_codes_and_its_common_names() {
        for (names, number) in [
            (&["US", "usa", "840", "United States", "United States of America"][..], 840),
            (&["Côte d’Ivoire", "Ivory Coast", "CIV"], 384),
            (&["Congo, Dem. Rep.", "Democratic Republic of Congo", "Congo (Kinshasa)"], 180),
            (&["South Korea", "Korea, Rep.", "Korea, Republic of"], 410),
            (&["Bolivia (Plurinational State of)", "068", "68"], 68),
            (&["Russia", "Russian Federation"], 643),
        ] {
            assert!(names.iter().all(|name| country_number(name) == Some(number)), "{names:?}");
        }
        assert_eq!(["World", "Europe", ""].map(country_number), [None; 3]);
    }
}
