//! Seeded random tests: any dialect reads back, and no damage causes a panic.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use vizmorph::data::{Column, ColumnKind, ReadOptions, Table, read_bytes, write_csv};

use super::containers::gzip;
use super::{cells, fixture, graphs, hierarchies, images, load, load_with, regions, shown};

/// Days are past the 12th and amounts have two decimals, so that each row can be read in one way only.
#[derive(Clone, Debug)]
struct Row {
    name: String,
    hundredths: Option<i64>,
    date: (u32, u32, u32),
}

#[derive(Clone, Debug)]
struct Dialect {
    delimiter: u8,
    line_end: &'static str,
    quote_all: bool,
    /// The decimal mark and the thousands separator.
    marks: (&'static str, &'static str),
    date: &'static str,
    missing: &'static str,
    above: &'static str,
    below: &'static str,
    encoding: &'static str,
    gzip: bool,
}

fn rows() -> impl Strategy<Value = Vec<Row>> {
    let row = (
        "[A-Z][a-zé]{2}o[a-z ,;|\t\"'\n]{0,8}[a-zü]",
        prop::option::weighted(0.9, -999_999_999i64..999_999_999),
        (1900..2100u32, 1..=12u32, 13..=28u32),
    );
    prop::collection::vec(row.prop_map(|(name, hundredths, date)| Row { name, hundredths, date }), 1..40)
}

prop_compose! {
    fn dialects()(
        delimiter in select(&b",;\t|"[..]),
        line_end in select(&["\n", "\r\n", "\r"][..]),
        quote_all in any::<bool>(),
        marks in select(&[(".", ""), (".", ","), (",", ""), (",", "."), (",", "\u{a0}"), (".", "'")][..]),
        date in select(&["Y-M-D", "D.M.Y", "M/D/Y", "D/M/Y", "Y/M/D"][..]),
        missing in select(&["", "NA", "?", "null"][..]),
        above in select(&["", "Yearly report\n", "# made by us\n\n", "Report\n\n"][..]),
        below in select(&["", "\n\n", "\nSource: made up\n"][..]),
        encoding in select(&["utf-8", "utf-8 with mark", "utf-16le", "utf-16be"][..]),
        gzip in any::<bool>(),
    ) -> Dialect {
        Dialect { delimiter, line_end, quote_all, marks, date, missing, above, below, encoding, gzip }
    }
}

impl Dialect {
    fn number(&self, hundredths: i64) -> String {
        let whole = (hundredths.abs() / 100).to_string();
        let groups: Vec<&str> = whole.as_bytes().rchunks(3).rev().map(|group| str::from_utf8(group).unwrap()).collect();
        let sign = if hundredths < 0 { "-" } else { "" };
        format!("{sign}{}{}{:02}", groups.join(self.marks.1), self.marks.0, hundredths.abs() % 100)
    }

    fn write(&self, rows: &[Row]) -> Vec<u8> {
        let terminator = match self.line_end.as_bytes() {
            &[byte] => csv::Terminator::Any(byte),
            _ => csv::Terminator::CRLF,
        };
        let style = if self.quote_all { csv::QuoteStyle::Always } else { csv::QuoteStyle::Necessary };
        let mut writer = csv::WriterBuilder::new()
            .delimiter(self.delimiter)
            .terminator(terminator)
            .quote_style(style)
            .from_writer(Vec::new());
        writer.write_record(["name", "amount", "day"]).unwrap();
        for Row { name, hundredths, date: (year, month, day) } in rows {
            let date = self
                .date
                .replace('Y', &year.to_string())
                .replace('M', &format!("{month:02}"))
                .replace('D', &day.to_string());
            writer
                .write_record([name, &hundredths.map_or(self.missing.to_owned(), |value| self.number(value)), &date])
                .unwrap();
        }
        let table = String::from_utf8(writer.into_inner().unwrap()).unwrap();
        let text = [self.above.replace('\n', self.line_end), table, self.below.replace('\n', self.line_end)].concat();
        let marked = format!("\u{feff}{text}");
        let bytes = match self.encoding {
            "utf-8" => text.into_bytes(),
            "utf-16le" => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            "utf-16be" => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => marked.into_bytes(),
        };
        if self.gzip { gzip(&bytes) } else { bytes }
    }
}

fn sound_files() -> Vec<Vec<u8>> {
    let texts = [
        graphs::GRAPHML,
        graphs::GEXF,
        graphs::GML,
        graphs::NODE_LINK,
        hierarchies::NESTED,
        hierarchies::PARENTS,
        regions::GEOJSON,
        regions::TOPOJSON,
        images::SVG,
        "Títle\n,A,,B\nwho;\"x\ny\",é,z\n,kg,m,s\n\"a\",1,\"2,5 €\",31 März 2024 10:00 +0100\nb,(3),4,2024-01-01\n\nSource: us",
        "n 1 a\nn 2 b\ne 1 2\n",
        "# x y\n1  2\n3  \"4\"\n",
        "{\"a\": NaN} // one\n{\"a\": [1, \"é\\\"\"],}\n",
    ];
    let mut names: Vec<_> = std::fs::read_dir(fixture("")).unwrap().map(|entry| entry.unwrap().path()).collect();
    names.sort();
    let files = names.into_iter().filter(|path| path.is_file()).map(|path| std::fs::read(path).unwrap());
    texts
        .map(Vec::from)
        .into_iter()
        .chain(files)
        .chain(images::FORMATS.map(images::sample))
        .chain([gzip(b"a,b\n1,2\n")])
        .collect()
}

/// Reading may succeed or fail, but a failure names the file, and a success is a whole table.
fn survives(bytes: &[u8]) -> Result<(), TestCaseError> {
    match read_bytes("damaged", bytes, &ReadOptions::default()).map(|loaded| loaded.into_table()) {
        Ok(Ok(table)) => prop_assert!(write_csv(&table, 0..table.rows(), std::io::sink()).is_ok()),
        Ok(Err(error)) => prop_assert!(error.to_string().contains("image")),
        Err(error) => prop_assert!(error.to_string().starts_with("damaged: ")),
    }
    Ok(())
}

fn seeded() -> ProptestConfig {
    ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() }
}

fn awkward_rows() -> impl Strategy<Value = Vec<[String; 3]>> {
    prop::collection::vec(["[a\"][a\",\r\n ]{0,6}[b\",]"; 3], 1..20)
}

fn finite_numbers() -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(prop_oneof![prop::num::f64::NORMAL, -1e6..1e6], 1..50)
}

/// Places, and the bytes to put there: any at all, or ones that mean something to a parser.
fn damages() -> impl Strategy<Value = Vec<(Index, u8)>> {
    let byte = prop_oneof![any::<u8>(), select(&b"\"\n\r,;-0 []{}<>"[..])];
    prop::collection::vec((any::<Index>(), byte), 1..6)
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_table_in_any_dialect_reads_back(rows in rows(), dialect in dialects()) {
        let line = |Row { name, hundredths, date: (year, month, day) }: &Row| {
            let amount = hundredths.map_or("_".to_owned(), |value| (value as f64 / 100.0).to_string());
            format!(" / {name}|{amount}|{year}-{month:02}-{day}")
        };
        let wanted: String = rows.iter().map(line).collect();
        prop_assert_eq!(cells(load(dialect.write(&rows))), format!("name|amount|day{wanted}"));
    }

    #[test]
    fn fields_are_split_as_the_csv_crate_splits_them(rows in awkward_rows()) {
        let mut writer = csv::Writer::from_writer(b"p,q,r\n".to_vec());
        rows.iter().for_each(|row| writer.write_record(row).unwrap());
        let text = writer.into_inner().unwrap();
        let records = csv::Reader::from_reader(&text[..]).into_records();
        let line = |record: csv::StringRecord| format!(" / {}", record.iter().collect::<Vec<_>>().join("|"));
        let wanted: String = records.map(Result::unwrap).map(line).collect();
        prop_assert_eq!(cells(load_with("x", &text, "delimiter = ','\nskip-footer = 0")), format!("p|q|r{wanted}"));
    }

    #[test]
    fn exported_numbers_read_back_exactly(values in finite_numbers()) {
        let table = Table::new(vec![Column::numbers("a", values.clone()), Column::numbers("b", values)]).unwrap();
        let mut text = Vec::new();
        write_csv(&table, 0..table.rows(), &mut text).unwrap();
        let again = load(text).into_table().unwrap();
        prop_assert_eq!((again.columns()[0].kind(), shown(&again)), (ColumnKind::Number, shown(&table)));
    }

    #[test]
    fn a_truncated_file_never_panics(at in any::<Index>()) {
        sound_files().iter().try_for_each(|bytes| survives(&bytes[..at.index(bytes.len())]))?;
    }

    #[test]
    fn a_corrupted_file_never_panics(damage in damages()) {
        for mut bytes in sound_files() {
            damage.iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = *byte);
            survives(&bytes)?;
        }
    }
}
