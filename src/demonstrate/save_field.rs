//! A file name and a button, in a panel.

use std::cell::RefCell;
use std::path::Path;

use crate::Result;
use crate::stage::Controls;

/// A panel is laid out from a shared reference, and what is typed here is no part of the spec.
pub(super) struct SaveField {
    path: RefCell<String>,
    outcome: RefCell<String>,
}

impl SaveField {
    pub fn new(path: &str) -> Self {
        Self { path: RefCell::new(path.into()), outcome: RefCell::default() }
    }

    pub fn show(&self, ui: &mut dyn Controls, action: &str, save: impl FnOnce(&Path) -> Result<()>) {
        let (mut name, mut outcome) = (self.path.borrow_mut(), self.outcome.borrow_mut());
        ui.text("File", &mut name);
        let path = Path::new(name.trim());
        if ui.button(if path.is_file() { "Replace the file" } else { action }) {
            let whole = std::path::absolute(path).unwrap_or_default();
            *outcome = save(path).map_or_else(|error| error.to_string(), |()| format!("Saved {}", whole.display()));
        }
        if !outcome.is_empty() {
            ui.remark(&outcome);
        }
    }
}
