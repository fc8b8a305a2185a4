//! A panel of controls, as a scene describes it, with no word of the toolkit that shows it.

use std::ops::RangeInclusive;

/// How a slider's values are spaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Steps {
    Even,
    /// Whole numbers, on a logarithmic track.
    Count,
}

pub(crate) trait Controls {
    /// A group that can be folded away.
    fn section(&mut self, title: &str, is_open: bool, content: &mut dyn FnMut(&mut dyn Controls));
    /// Controls side by side.
    fn row(&mut self, content: &mut dyn FnMut(&mut dyn Controls));
    fn slider(&mut self, label: &str, value: &mut f64, range: RangeInclusive<f64>, steps: Steps);
    fn toggle(&mut self, label: &str, value: &mut bool);
    fn choice(&mut self, label: &str, chosen: &mut usize, options: &[&str]);
    /// A field for any number.
    fn number(&mut self, _label: &str, _value: &mut f64) {}
    /// A line of text to type in.
    fn text(&mut self, _label: &str, _value: &mut String) {}
    /// Words to read.
    fn remark(&mut self, _text: &str) {}
    /// Says whether it was pressed.
    fn button(&mut self, label: &str) -> bool;
}

/// A choice among named values.
pub(crate) fn choose<T: PartialEq + Clone>(ui: &mut dyn Controls, label: &str, value: &mut T, options: &[(T, &str)]) {
    let before = options.iter().position(|(option, _)| option == value).unwrap_or(0);
    let mut chosen = before;
    ui.choice(label, &mut chosen, &options.iter().map(|(_, name)| *name).collect::<Vec<_>>());
    if chosen != before {
        *value = options[chosen].0.clone();
    }
}
