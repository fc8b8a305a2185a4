//! Reads lines that continue a delimited file, in the dialect that was found at its top.

use std::borrow::Cow;

use super::layout::Layout;
use super::record::has_comment_mark;
use super::split::Splitter;
use crate::data::error::counted;
use crate::data::read::job::Job;
use crate::data::read::typing::{self, Cells};
use crate::data::{DataError, Delimiter, Table};

/// So many characters of a bad row are quoted.
const QUOTED_LENGTH: usize = 60;

/// How a delimited file is written.
#[derive(Clone)]
pub(in crate::data::read) struct Dialect {
    delimiter: Delimiter,
    has_backslashes: bool,
    /// The column of each field.
    names: Vec<String>,
    /// The last row of the header, as it is written.
    header: Vec<String>,
    /// A row with fewer fields than this lacks some.
    needed: usize,
}

/// Rows with one fault: how many there are, and the first of them.
#[derive(Default)]
struct Faulty<'a> {
    count: usize,
    example: Option<&'a str>,
}

impl<'a> Faulty<'a> {
    fn add(&mut self, line: &'a str) {
        self.count += 1;
        self.example.get_or_insert(line.trim_end());
    }

    fn report(self, fault: &str, job: &mut Job) {
        let Some(example) = self.example else { return };
        let example = String::from_iter(example.chars().take(QUOTED_LENGTH));
        job.warn(format!("{} {fault}: {example:?}", counted(self.count, "new row")));
    }
}

impl Dialect {
    pub(super) fn of(layout: &Layout, delimiter: Delimiter, has_backslashes: bool) -> Self {
        let Layout { names, header, needed, .. } = layout;
        Self { delimiter, has_backslashes, names: names.clone(), header: header.clone(), needed: *needed }
    }

    /// If these fields are the header again, perhaps in another order: the column of each.
    fn order_under(&self, fields: &[Cow<str>]) -> Option<Vec<usize>> {
        if fields.iter().map(Cow::as_ref).eq(self.header.iter().map(String::as_str)) {
            return Some((0..self.names.len()).collect());
        }
        let column = |field: &Cow<str>| self.header.iter().position(|known| known == field);
        let order: Vec<usize> = fields.iter().map(column).collect::<Option<_>>()?;
        (order.len() == self.names.len() && (0..order.len()).all(|column| order.contains(&column))).then_some(order)
    }

    /// The rows of whole lines, unless there are none. `order` has the column of each field, and follows a new header.
    pub fn read(&self, text: &str, order: &mut Vec<usize>, job: &mut Job) -> Result<Option<Table>, DataError> {
        let width = self.names.len();
        if order.len() != width {
            *order = (0..width).collect();
        }
        let splitter =
            Splitter { text, delimiter: self.delimiter, complete: true, has_backslashes: self.has_backslashes };
        let mut columns = Vec::from_iter(self.names.iter().map(|_| Cells::default()));
        let [mut long, mut short, mut lone] = std::array::from_fn(|_| Faulty::default());
        let mut fields = Vec::new();
        let mut at = 0;
        let mut rows = 0;
        while let Some(extent) = (at < text.len()).then(|| splitter.record(at, Some(width), &mut fields)).flatten() {
            let line = &text[at..extent.next];
            at = extent.next;
            if fields.iter().all(|field| field.is_empty()) || (fields.len() != width && has_comment_mark(&fields[0])) {
                continue;
            }
            if let Some(new_order) = self.order_under(&fields) {
                *order = new_order;
            } else if fields.iter().skip(width).any(|field| !field.is_empty()) {
                long.add(line);
            } else if fields.len() == 1 && self.needed > 1 {
                lone.add(line);
            } else {
                if fields.len() < self.needed {
                    short.add(line);
                }
                for (field, &column) in order.iter().enumerate() {
                    columns[column].push_text(fields.get(field).map_or("", Cow::as_ref));
                }
                rows += 1;
            }
        }
        long.report(&format!("left out for having more than {}", counted(width, "field")), job);
        lone.report("left out for having only one field", job);
        short.report(&format!("with fewer than {}, whose rest count as missing", counted(self.needed, "field")), job);
        if rows == 0 {
            return Ok(None);
        }
        Table::new(typing::columns(&self.names, columns, job)).map(Some)
    }
}
