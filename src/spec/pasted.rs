//! Undoes what a web page, a chat or a word processor does to the text of a story that is copied from it.

use toml_parser::Source;
use toml_parser::lexer::TokenKind;

/// The text as TOML. Every line keeps its number, and quoted text stays as it is.
pub(super) fn tidied(text: &str) -> String {
    with_plain_marks(&without_fences(text))
}

/// Blanks the fences of Markdown, and the prose and other code around the story. It may be in several blocks.
fn without_fences(text: &str) -> String {
    let is_fence = |line: &&str| ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence));
    let lines: Vec<&str> = text.split('\n').collect();
    let mut kept = Vec::new();
    for block in lines.split(is_fence) {
        // A fence after an odd number of triple quotes is part of a caption.
        let ends_in_text = |quotes: &&str| block.iter().flat_map(|line| line.matches(quotes)).count() % 2 == 1;
        if block.len() == lines.len() || ["\"\"\"", "'''"].iter().any(ends_in_text) {
            return text.to_owned();
        }
        let is_story = block.iter().any(|line| is_of_story(line.trim()));
        kept.extend(block.iter().map(|line| if is_story { *line } else { "" }));
        kept.push("");
    }
    kept.join("\n")
}

/// Whether a line starts a table or sets a key.
fn is_of_story(line: &str) -> bool {
    let is_name = |name: &str| !name.is_empty() && name.chars().all(|mark| matches!(mark, 'a'..='z' | '-' | '.'));
    let is_header = line.starts_with('[') && line.ends_with(']') && is_name(line.trim_matches(['[', ']']));
    is_header || line.split_once('=').is_some_and(|(key, _)| is_name(key.trim_end()))
}

/// The mark that TOML expects in place of a typographic one.
fn plain_mark(mark: char) -> char {
    match mark {
        '“' | '”' | '„' => '"',
        '\u{200b}' | '\u{2060}' | '\u{feff}' => ' ',
        _ if mark.is_whitespace() && !mark.is_ascii() => ' ',
        _ => mark,
    }
}

/// Replaces typographic spaces and quotes outside strings.
fn with_plain_marks(text: &str) -> String {
    // The lexer would take such a space and the quote after it for one word. Byte offsets must not move.
    let widened = |mark: char| if plain_mark(mark) == ' ' { " ".repeat(mark.len_utf8()) } else { mark.into() };
    let spaced: String = text.chars().map(widened).collect();
    let mut plain = String::with_capacity(text.len());
    for token in Source::new(&spaced).lex() {
        let written = text.get(token.span().start()..token.span().end()).unwrap_or_default();
        match token.kind() {
            TokenKind::Atom | TokenKind::Whitespace => plain.extend(written.chars().map(plain_mark)),
            _ => plain.push_str(written),
        }
    }
    plain
}
