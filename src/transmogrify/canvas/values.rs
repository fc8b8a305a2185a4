//! The numbers that a canvas has measured in its pictures, and a chart of them.

use super::Canvas;
use crate::data::{Column, Table};
use crate::message::Message;
use crate::spec::{Layout, Spec, View, ViewKind};
use crate::transmogrify::arrange::Reading;
use crate::{Error, Result};

impl Canvas {
    /// Those with numbers, of the results in one shape or else in all.
    pub(super) fn readings(&self, shape: Option<usize>) -> Vec<&Reading> {
        let links = self.doc.live_links().filter(|(_, link)| shape.is_none_or(|shape| link.to == shape));
        let readings = links.filter_map(|(link, _)| Some(&*self.geometry.arrangement(link)?.reading));
        readings.filter(|reading| reading.has_values()).collect()
    }

    pub(super) fn notes_on_values(&self) -> Vec<Message> {
        let readings = self.readings(None);
        let estimate = "the shares and heights are estimates, measured in the picture's pixels";
        let mut notes = Vec::from_iter((!readings.is_empty()).then(|| Message::note(estimate)));
        if readings.iter().any(|own| own.layout == Layout::Bars && !own.is_filled) {
            notes.push("colour does not fill the source, as in a rose, so its bars show only how wide its parts are; unroll it to compare their lengths".into());
        }
        notes
    }

    /// The numbers of the selected result, and a chart of them in the picture's colours, whose data is yet to be named.
    pub fn measured(&self) -> Result<(Table, Spec)> {
        let readings = self.readings(self.selected_result());
        let nothing = || Error::setting("there is nothing measured yet; tap a pie or a band, and then Bars or Flat");
        let first = readings.first().ok_or_else(nothing)?;
        let mut columns = Reading::values(&[first]).ok_or_else(nothing)?;
        let view = |kind: ViewKind, columns: [&str; 2]| {
            Spec::of(View { columns: columns.map(String::from).into(), ..kind.into() })
        };
        let mut spec = if first.layout == Layout::Flat {
            let mut spec = view(ViewKind::Area, ["x", "height"]);
            spec.look.palette = first.color().into_iter().collect();
            spec
        } else {
            let digits = first.parts.len().to_string().len();
            let names = Vec::from_iter((1..=first.parts.len()).map(|part| format!("Part {part:0digits$}")));
            columns.insert(0, Column::texts("part", names.iter().map(Some)));
            let mut spec = view(ViewKind::Bar, ["part", "percent"]);
            spec.chart.color = Some("part".into());
            spec.look.colors = names.into_iter().zip(first.parts.iter().map(|part| part.color)).collect();
            spec
        };
        spec.look.subtitle = Some("Estimated from a picture".into());
        spec.look.theme = self.spec.look.theme;
        Ok((Table::new(columns)?, spec))
    }
}
