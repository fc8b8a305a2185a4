//! Shows a scene's controls with egui.

use std::ops::RangeInclusive;

use crate::stage::{Controls, Steps};

pub(super) struct Panel<'a>(pub &'a mut egui::Ui);

impl Controls for Panel<'_> {
    fn section(&mut self, title: &str, is_open: bool, content: &mut dyn FnMut(&mut dyn Controls)) {
        egui::CollapsingHeader::new(title).default_open(is_open).show_unindented(self.0, |ui| content(&mut Panel(ui)));
        self.0.separator();
    }

    fn row(&mut self, content: &mut dyn FnMut(&mut dyn Controls)) {
        self.0.horizontal_wrapped(|ui| content(&mut Panel(ui)));
    }

    fn slider(&mut self, label: &str, value: &mut f64, range: RangeInclusive<f64>, steps: Steps) {
        self.labelled(label, |ui| {
            ui.spacing_mut().slider_width = ui.available_width() - 72.0;
            // A flag may have set a value past the end of the track.
            let slider = egui::Slider::new(value, range).clamping(egui::SliderClamping::Edits);
            ui.add(match steps {
                Steps::Even => slider.max_decimals(2),
                Steps::Count => slider.logarithmic(true).integer(),
            });
        });
    }

    fn toggle(&mut self, label: &str, value: &mut bool) {
        self.0.checkbox(value, label);
    }

    fn choice(&mut self, label: &str, chosen: &mut usize, options: &[&str]) {
        self.labelled(label, |ui| {
            let list = egui::ComboBox::from_id_salt(label).width(ui.available_width()).height(420.0).truncate();
            list.show_index(ui, chosen, options.len(), |index| options.get(index).copied().unwrap_or_default());
        });
    }

    fn number(&mut self, label: &str, value: &mut f64) {
        self.labelled(label, |ui| drop(ui.add(egui::DragValue::new(value).speed(0.25).max_decimals(2))));
    }

    fn text(&mut self, label: &str, value: &mut String) {
        self.labelled(label, |ui| {
            drop(ui.add(egui::TextEdit::singleline(value).desired_width(f32::INFINITY).margin(8)))
        });
    }

    fn remark(&mut self, text: &str) {
        self.0.weak(text);
    }

    fn button(&mut self, label: &str) -> bool {
        self.0.button(label).clicked()
    }
}

impl Panel<'_> {
    pub fn labelled<T>(&mut self, label: &str, control: impl FnOnce(&mut egui::Ui) -> T) -> T {
        let row = self.0.horizontal(|ui| {
            let left = ui.cursor().left();
            ui.weak(crate::marks::Font::regular(14.0).shortened(label, 150.0).to_string());
            ui.add_space((left + 104.0 - ui.cursor().left()).max(0.0));
            control(ui)
        });
        row.inner
    }
}
