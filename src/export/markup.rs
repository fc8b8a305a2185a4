//! Web pages from templates.

use std::io::{self, Write};

use crate::Color;
use crate::marks::svg::escaped;
use crate::spec::Look;

/// What every page says of itself.
pub(super) struct Heading {
    title: Option<String>,
    ground: Color,
}

impl Heading {
    pub fn of(look: &Look) -> Self {
        Self { title: look.title.clone(), ground: look.theme.background() }
    }
}

/// Writes a page, with `field` writing what stands between two `@@`, unless that is of the heading.
pub(super) fn fill(
    template: &str,
    heading: &Heading,
    out: &mut dyn Write,
    mut field: impl FnMut(&str, &mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let [red, green, blue, _] = heading.ground.to_rgba();
    // The template is cut up once, so that a field's name in a user's title is never taken for a field.
    template.split("@@").enumerate().try_for_each(|(index, part)| match part {
        _ if index % 2 == 0 => out.write_all(part.as_bytes()),
        "title" => write!(out, "{}", escaped(heading.title.as_deref().unwrap_or("vizmorph"))),
        "ground" => write!(out, "{red},{green},{blue}"),
        "scheme" => write!(out, "{}", if green < 128 { "dark" } else { "light" }),
        _ => field(part, out),
    })
}
