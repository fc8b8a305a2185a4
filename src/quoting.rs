//! How names and values are quoted, in every flag, view and story.
//!
//! As in CSV, a quote opens only at the start of a field, and a quote inside is doubled. So `12" pipe` needs none. A
//! CSV reader would not do: fields are also separated by `|`, `=` and `..`, a line break ends nothing, and the argument
//! of a call such as `mean("Price, net")` is a field of its own.

use std::borrow::Cow;

/// The length in bytes of the quoted text that `text` starts with, both quotes included.
fn quoted_length(text: &str) -> Option<usize> {
    let mut rest = text.strip_prefix('"')?;
    loop {
        rest = rest.split_once('"')?.1;
        match rest.strip_prefix('"') {
            Some(after_doubled) => rest = after_doubled,
            None => return Some(text.len() - rest.len()),
        }
    }
}

/// The length in bytes of the `word(...)` that `text` starts with.
fn call_length(text: &str) -> Option<usize> {
    let after_word = text.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
    let argument = after_word.strip_prefix('(').filter(|_| after_word.len() < text.len())?.trim_start();
    let rest = &argument[quoted_length(argument).unwrap_or(0)..];
    let mut depth = 1;
    let close = rest.bytes().position(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    })?;
    Some(text.len() - rest.len() + close + 1)
}

/// How many bytes at the start of a field are in quotes or in a call, where nothing is a separator.
fn protected_length(field: &str) -> usize {
    let text = field.trim_start();
    let length = quoted_length(text).or_else(|| call_length(text));
    length.map_or(0, |length| field.len() - text.len() + length)
}

/// Where the first of these separators is that is not quoted, and which it is.
pub(crate) fn find<'a>(text: &str, separators: &[&'a str]) -> Option<(usize, &'a str)> {
    let mut at = protected_length(text);
    loop {
        let rest = &text[at..];
        if let Some(separator) = separators.iter().find(|separator| rest.starts_with(**separator)) {
            return Some((at, separator));
        }
        at += match rest.strip_prefix("..") {
            Some(upper_end) => "..".len() + protected_length(upper_end),
            None => rest.chars().next()?.len_utf8(),
        };
    }
}

/// The text before and after the first separator that is not quoted. Both keep their quotes.
pub(crate) fn split_once<'a>(text: &'a str, separator: &str) -> Option<(&'a str, &'a str)> {
    let (at, _) = find(text, &[separator])?;
    Some((&text[..at], &text[at + separator.len()..]))
}

/// The fields between the separators that are not quoted. They are trimmed, and keep their quotes.
pub(crate) fn split<'a>(mut text: &'a str, separator: &str) -> Vec<&'a str> {
    let mut fields = Vec::new();
    while let Some((field, rest)) = split_once(text, separator) {
        fields.push(field.trim());
        text = rest;
    }
    fields.push(text.trim());
    fields
}

/// A field without the space and the quotes around it.
pub(crate) fn unquoted(field: &str) -> Cow<'_, str> {
    let field = field.trim();
    match quoted_length(field) {
        Some(length) if length == field.len() => field[1..length - 1].replace("\"\"", "\"").into(),
        _ => field.into(),
    }
}

/// The text in quotes, whether it needs them or not.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// The text as a field that reads back the same between these separators. It has quotes only if it needs them.
pub(crate) fn field(text: &str, separators: &[&str]) -> String {
    let is_call = call_length(text) == Some(text.len());
    let has_separator = separators.iter().chain(&["\"", "\n"]).any(|separator| text.contains(separator));
    // An open bracket could pair with one in a later field.
    let has_open_bracket = text.rfind('(') > text.rfind(')') || text.matches('(').count() != text.matches(')').count();
    let is_plain = !(text.is_empty() || text.trim() != text || has_separator || has_open_bracket);
    if is_call || is_plain { text.to_owned() } else { quoted(text) }
}

/// The word and the argument of `word(argument)`. The argument keeps its quotes.
pub(crate) fn split_call(text: &str) -> Option<(&str, &str)> {
    let (word, argument) = text.trim().strip_suffix(')')?.split_once('(')?;
    Some((word, argument.trim()))
}

/// `word(argument)`, with the argument quoted if it needs to be.
pub(crate) fn call(word: &str, argument: &str) -> String {
    format!("{word}({})", field(argument, &[","]))
}

/// The names in a list such as `a,"b, with a comma",mean(c)`.
pub(crate) fn split_names(list: &str) -> Vec<String> {
    split(list, ",").into_iter().map(|name| unquoted(name).into_owned()).filter(|name| !name.is_empty()).collect()
}

/// The list that `split_names` reads as these names.
pub(crate) fn join_names(names: &[String]) -> String {
    Vec::from_iter(names.iter().map(|name| field(name, &[","]))).join(",")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn only_commas_outside_quotes_and_calls_separate_names() {
        for (list, names) in [
            (r#"a, "b, c" ,d"#, &["a", "b, c", "d"][..]),
            (r#"g,mean("Price, net")"#, &["g", r#"mean("Price, net")"#]),
            (r#"max("a) b, c"),hour(d (UTC))"#, &[r#"max("a) b, c")"#, "hour(d (UTC))"]),
            (r#"12" pipe,3" bolt,"say ""hi""""#, &[r#"12" pipe"#, r#"3" bolt"#, r#"say "hi""#]),
            ("g,Sales\n(net)", &["g", "Sales\n(net)"]),
            (r#""open,size (w,h),,"#, &[r#""open"#, "size (w", "h)"]),
        ] {
            assert_eq!(split_names(list), names, "{list}");
        }
    }

    #[test]
    fn both_ends_of_a_range_may_be_quoted() {
        assert_eq!(split(r#""a|b".."c|d"|e"#, "|"), [r#""a|b".."c|d""#, "e"]);
        assert_eq!(split_once(r#""0..9"..x"#, ".."), Some((r#""0..9""#, "x")));
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 4000,
            rng_seed: proptest::test_runner::RngSeed::Fixed(3),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn any_names_read_back_as_they_were(names in prop::collection::vec("[aé,\"(). \n]{1,7}", 1..4)) {
            prop_assert_eq!(&split_names(&join_names(&names)), &names);
            let calls = Vec::from_iter(names.iter().map(|name| call("mean", name)));
            prop_assert_eq!(&split_names(&calls.join(",")), &calls);
            prop_assert_eq!(unquoted(split_call(&calls[0]).unwrap().1), names[0].as_str());
        }
    }
}
