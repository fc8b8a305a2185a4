//! Web pages from templates.

use std::io::{self, Write};

use crate::marks::Inks;
use crate::marks::svg::escaped;
use crate::spec::{Look, Spec};

/// The look of a scene's page, which always has a title.
pub(super) fn look_of(spec: &Spec) -> Look {
    Look { title: Some(spec.page_title()), ..spec.look.clone() }
}

/// Writes a page, with `field` writing what stands between two `@@`, unless that is its title or a colour of its theme.
pub(super) fn fill(
    template: &str,
    look: &Look,
    out: &mut dyn Write,
    mut field: impl FnMut(&str, &mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let [red, green, blue, _] = Inks::of(look).background.to_rgba();
    // The template is cut up once, so that a field's name in a user's title is never taken for a field.
    template.split("@@").enumerate().try_for_each(|(index, part)| match part {
        _ if index % 2 == 0 => out.write_all(part.as_bytes()),
        "title" => write!(out, "{}", escaped(look.title.as_deref().unwrap_or_default())),
        "ground" => write!(out, "{red},{green},{blue}"),
        "scheme" => write!(out, "{}", if green < 128 { "dark" } else { "light" }),
        _ => field(part, out),
    })
}

/// Like `fill`, into memory.
pub(crate) fn page(
    template: &str,
    look: &Look,
    field: impl FnMut(&str, &mut dyn Write) -> io::Result<()>,
) -> crate::Result<Vec<u8>> {
    let mut page = Vec::new();
    fill(template, look, &mut page, field).map_err(crate::Error::writing("the page".as_ref()))?;
    Ok(page)
}

/// For a `script` element. No text in it can end that element.
pub(crate) fn write_json(value: &impl serde::Serialize, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(serde_json::to_string(value)?.replace('<', "\\u003c").as_bytes())
}

/// A module of `assets/pages`, joined with the one that they all import.
pub(crate) fn write_script(module: &str, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(include_bytes!("../../assets/pages/flipbook.js"))?;
    module.lines().filter(|line| !line.starts_with("import ")).try_for_each(|line| writeln!(out, "{line}"))
}
