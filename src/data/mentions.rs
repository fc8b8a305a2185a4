//! Which columns some text may name, so that a file's other columns need not be read.

use super::compose;

/// Text that names columns, such as `mean(fare)` or `fare>5`, as its words.
///
/// Only a table can tell just what such text means, so a column counts as named wherever the words of its name occur.
#[derive(Clone, Debug)]
pub(crate) struct Mentions(Vec<Vec<String>>);

/// Quotes, spaces and line breaks are left out, since a name can be typed with or without them.
fn words(text: &str) -> Vec<String> {
    let text = compose(text).replace("\\n", " ");
    let pieces = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    pieces.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

impl Mentions {
    pub fn new(texts: &[impl AsRef<str>]) -> Self {
        Self(texts.iter().map(|text| words(text.as_ref())).collect())
    }

    /// Whether any of the text may name this column.
    pub(super) fn may_name(&self, column: &str) -> bool {
        let name = words(column);
        name.is_empty() || self.0.iter().any(|text| text.windows(name.len()).any(|run| run == name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_found_however_it_is_typed_but_not_inside_another_word() {
        let mentions =
            Mentions::new(&["mean(\"Price, \"\"net\"\"\")", "tip_rate>=5", "Total\\nsum", "cafe\u{301}=a|b"]);
        for named in ["Price, \"net\"", "tip_rate", "Total\nsum", "caf\u{e9}", "%"] {
            assert!(mentions.may_name(named), "{named}");
        }
        for unnamed in ["tip", "rate", "ice", "net Price", "price"] {
            assert!(!mentions.may_name(unnamed), "{unnamed}");
        }
    }
}
