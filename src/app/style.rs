//! Panels that match the chart, with controls large enough for a finger.

use std::sync::Arc;

use egui::{Color32, FontFamily, FontId, TextStyle, vec2};

use crate::marks::{Inks, fonts};
use crate::{Color, Theme};

pub(super) const CONTROL_HEIGHT: f32 = 36.0;

pub(super) fn color(color: Color) -> Color32 {
    let [red, green, blue, alpha] = color.to_rgba();
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

pub(super) fn install(context: &egui::Context) {
    // egui's own fonts stay behind it, for the file browser's icons.
    let mut fonts = egui::FontDefinitions::default();
    fonts.font_data.insert("Inter".into(), Arc::new(egui::FontData::from_static(fonts::REGULAR_FONT)));
    for family in [FontFamily::Proportional, FontFamily::Monospace] {
        fonts.families.entry(family).or_default().insert(0, "Inter".into());
    }
    context.set_fonts(fonts);
    for (own, theme) in [(Theme::Light, egui::Theme::Light), (Theme::Dark, egui::Theme::Dark)] {
        context.style_mut_of(theme, |style| restyle(style, &Inks::new(own, &[])));
    }
}

pub(super) fn follow(context: &egui::Context, theme: Theme) {
    context.set_theme(if theme == Theme::Dark { egui::Theme::Dark } else { egui::Theme::Light });
}

/// Adds a text field. While it `wants_focus` it takes the keyboard, with its first letters selected so that typing
/// replaces them. That may take a few frames, since the click that opened it counts as one elsewhere.
pub(super) fn focused_field(
    ui: &mut egui::Ui,
    id: egui::Id,
    field: egui::TextEdit,
    letters: usize,
    wants_focus: &mut bool,
) -> egui::Response {
    if *wants_focus {
        let mut state = egui::TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
        let [start, end] = [0, letters].map(egui::text::CCursor::new);
        state.cursor.set_char_range(Some(egui::text::CCursorRange::two(start, end)));
        state.store(ui.ctx(), id);
        ui.memory_mut(|memory| memory.request_focus(id));
        ui.ctx().request_repaint();
    }
    let response = ui.add(field.id(id).margin(8));
    *wants_focus &= !ui.memory(|memory| memory.has_focus(id));
    response
}

/// A small card that floats over the rest.
pub(super) fn card<T>(ui: &mut egui::Ui, content: impl FnOnce(&mut egui::Ui) -> T) -> T {
    egui::Frame::popup(ui.style()).inner_margin(10).corner_radius(8).show(ui, content).inner
}

fn restyle(style: &mut egui::Style, inks: &Inks) {
    for (text, size) in [
        (TextStyle::Body, 14.0),
        (TextStyle::Button, 14.0),
        (TextStyle::Monospace, 14.0),
        (TextStyle::Small, 12.0),
        (TextStyle::Heading, 17.0),
    ] {
        style.text_styles.insert(text, FontId::proportional(size));
    }
    style.interaction.selectable_labels = false;
    let spacing = &mut style.spacing;
    (spacing.interact_size, spacing.button_padding, spacing.item_spacing) =
        (vec2(44.0, CONTROL_HEIGHT), vec2(12.0, 6.0), vec2(8.0, 6.0));
    (spacing.icon_width, spacing.icon_width_inner, spacing.slider_rail_height) = (20.0, 12.0, 6.0);
    spacing.window_margin = 16.into();

    let shade = |amount: f32| color(inks.background.mix(inks.muted, amount));
    let visuals = &mut style.visuals;
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (shade(0.06), shade(0.03), shade(0.0));
    visuals.window_stroke.color = shade(0.3);
    visuals.selection.bg_fill = color(inks.accent.mix(inks.background, 0.62));
    visuals.selection.stroke.color = color(inks.text);
    visuals.weak_text_color = Some(color(inks.muted));
    visuals.text_edit_bg_color = Some(shade(0.1));
    visuals.hyperlink_color = color(inks.accent);
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = egui::style::HandleShape::Circle;
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke.color = color(inks.rule);
    let states = [
        &mut widgets.noninteractive,
        &mut widgets.inactive,
        &mut widgets.hovered,
        &mut widgets.active,
        &mut widgets.open,
    ];
    for (state, depth) in states.into_iter().zip([0.06, 0.17, 0.26, 0.36, 0.26]) {
        (state.bg_fill, state.weak_bg_fill, state.fg_stroke.color) =
            (shade(depth + 0.05), shade(depth), color(inks.text));
        state.corner_radius = 7.into();
    }
}
