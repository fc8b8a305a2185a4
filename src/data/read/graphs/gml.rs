//! The Graph Modelling Language: keys with values, and lists of them in square brackets.

use super::{Builder, first_graph};
use crate::data::read::job::Job;
use crate::data::read::typing::{Cell, Records};
use crate::data::{DataError, Graph, limits};

enum Value<'a> {
    Bare(&'a str),
    Quoted(&'a str),
    List(Vec<Pair<'a>>),
}

type Pair<'a> = (&'a str, Value<'a>);

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn fault(&self, cause: &str) -> DataError {
        let line = self.text[..self.text.len() - self.rest.len()].matches('\n').count() + 1;
        DataError::malformed("GML", format!("{cause} on line {line}"))
    }

    /// The next bracket, word or quoted text; empty at the end.
    fn token(&mut self) -> Result<&'a str, DataError> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.trim_start_matches(|letter| letter != '\n' && letter != '\r').trim_start();
        }
        let ends_word = |letter: char| letter.is_whitespace() || "[]".contains(letter);
        let length = match self.rest.as_bytes().first() {
            Some(b'[' | b']') => 1,
            Some(b'"') => 2 + self.rest[1..].find('"').ok_or_else(|| self.fault("a quote is not closed"))?,
            _ => self.rest.find(ends_word).unwrap_or(self.rest.len()),
        };
        let token;
        (token, self.rest) = self.rest.split_at(length);
        Ok(token)
    }

    fn list(&mut self, depth: usize) -> Result<Vec<Pair<'a>>, DataError> {
        limits::DEPTH.check(depth)?;
        let mut pairs = Vec::new();
        loop {
            let key = match self.token()? {
                "" if depth == 0 => return Ok(pairs),
                "]" if depth > 0 => return Ok(pairs),
                "" => return Err(self.fault("the file ends inside a list")),
                key if key.starts_with(['[', ']', '"']) => return Err(self.fault("a key is missing")),
                key => key,
            };
            let value = match self.token()? {
                "" | "]" => return Err(self.fault(&format!("{key:?} has no value"))),
                "[" => Value::List(self.list(depth + 1)?),
                quoted if quoted.starts_with('"') => Value::Quoted(&quoted[1..quoted.len() - 1]),
                bare => Value::Bare(bare),
            };
            pairs.push((key, value));
        }
    }
}

pub(in crate::data::read) fn read(text: &str, job: &mut Job) -> Result<Graph, DataError> {
    let top = Parser { text, rest: text }.list(0)?;
    let items = first_graph(lists(&top, "graph"), "GML", job)?;
    let mut graph =
        Builder { directed: scalar(items, "directed").is_some_and(|flag| flag == "1"), ..Builder::default() };
    let required = |pairs, key, owner, index: usize| {
        scalar(pairs, key).ok_or_else(|| DataError::malformed("GML", format!("{owner} {} has no {key}", index + 1)))
    };
    for (index, node) in lists(items, "node").enumerate() {
        set_fields(&mut graph.node_fields, "", node, &["id"])?;
        graph.add_node(&required(node, "id", "node", index)?);
    }
    for (index, edge) in lists(items, "edge").enumerate() {
        set_fields(&mut graph.edge_fields, "", edge, &["source", "target", "id"])?;
        graph.add_edge(&required(edge, "source", "edge", index)?, &required(edge, "target", "edge", index)?);
    }
    graph.finish(job)
}

fn lists<'a>(pairs: &'a [Pair], wanted: &'a str) -> impl Iterator<Item = &'a [Pair<'a>]> {
    pairs.iter().filter_map(move |(key, value)| match value {
        Value::List(list) if key.eq_ignore_ascii_case(wanted) => Some(list.as_slice()),
        _ => None,
    })
}

fn scalar(pairs: &[Pair], wanted: &str) -> Option<String> {
    pairs.iter().find_map(|(key, value)| match value {
        Value::Bare(text) | Value::Quoted(text) if key.eq_ignore_ascii_case(wanted) => Some(unescaped(text)),
        _ => None,
    })
}

fn set_fields(fields: &mut Records, prefix: &str, pairs: &[Pair], except: &[&str]) -> Result<(), DataError> {
    for (key, value) in pairs.iter().filter(|(key, _)| !except.iter().any(|other| other.eq_ignore_ascii_case(key))) {
        let name = format!("{prefix}{key}");
        match value {
            Value::Bare(text) => fields.set(&name, Cell::declared_number(text))?,
            Value::Quoted(text) => fields.set(&name, unescaped(text).into())?,
            Value::List(inner) => set_fields(fields, &format!("{name}."), inner, &[])?,
        }
    }
    Ok(())
}

/// GML writes quotes and letters beyond ASCII as character references.
fn unescaped(text: &str) -> String {
    const NAMED: [(&str, char); 5] = [("amp", '&'), ("quot", '"'), ("lt", '<'), ("gt", '>'), ("apos", '\'')];
    let referred = |name: &str| match name.strip_prefix('#') {
        Some(code) => {
            char::from_u32(code.strip_prefix('x').map_or(code.parse(), |hex| u32::from_str_radix(hex, 16)).ok()?)
        }
        None => NAMED.iter().find(|known| known.0 == name).map(|known| known.1),
    };
    let mut parts = text.split('&');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (letter, rest) =
            part.split_once(';').and_then(|(name, rest)| Some((referred(name)?, rest))).unwrap_or(('&', part));
        plain.push(letter);
        plain.push_str(rest);
    }
    plain
}
