//! Spreadsheets: xlsx, xlsb, xls and ods.

use std::io::BufReader;

use calamine::{Data, ExcelDateTime, Ods, Range, Reader, Sheet, SheetType, SheetVisible, Sheets, Xls, Xlsb, Xlsx};

use super::grid;
use super::record::Content;
use crate::data::read::guard::contained;
use crate::data::read::job::Job;
use crate::data::read::source::Source;
use crate::data::read::typing::Cell;
use crate::data::time::{DAY, midnight};
use crate::data::{DataError, Table, Unit, limits};

const FORMAT: &str = "as a workbook";
/// A sheet with this many numbers and dates is data, whatever the later sheets hold.
const ENOUGH_VALUES: usize = 200;

type Workbook = Sheets<BufReader<Source>>;

pub(in crate::data::read) fn read(source: &Source, job: &mut Job) -> Result<Table, DataError> {
    limits::DOCUMENT_BYTES.check(source.size())?;
    let sheet = contained(FORMAT, || choose_sheet(&mut open(source)?, job))?;
    let rows: Vec<&[Data]> = sheet.rows().collect();
    let first_line = sheet.start().map_or(0, |(row, _)| row as usize) + 1;
    grid::read(rows.len(), first_line, |index| rows[index].iter().map(cell).collect(), job)
}

fn fault(error: impl std::fmt::Display) -> DataError {
    DataError::malformed(FORMAT, error)
}

/// Tries each kind that shares the file's container, and keeps the complaint of the likeliest.
fn open(source: &Source) -> Result<Workbook, DataError> {
    let reader = || BufReader::new(source.at(0));
    let head = source.head(128)?;
    if head.starts_with(b"\xd0\xcf") {
        return Xls::new(reader()).map(Sheets::Xls).map_err(|error| match Xlsx::new(reader()) {
            Err(protected @ calamine::XlsxError::Password) => {
                DataError::Unsupported(format!("{protected}; save a copy without"))
            }
            _ => fault(error),
        });
    }
    if memchr::memmem::find(&head, b"opendocument").is_some() {
        return Ods::new(reader()).map(Sheets::Ods).map_err(fault);
    }
    Xlsx::new(reader()).map(Sheets::Xlsx).or_else(|error| {
        let other = Xlsb::new(reader()).map(Sheets::Xlsb).ok().or_else(|| Ods::new(reader()).map(Sheets::Ods).ok());
        other.ok_or_else(|| fault(error))
    })
}

/// The sheet that the `sheet` option names, or else the first visible one that is more than a cover or notes.
fn choose_sheet(workbook: &mut Workbook, job: &mut Job) -> Result<Range<Data>, DataError> {
    let sheets = workbook.sheets_metadata().to_vec();
    let names: Vec<&str> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
    if let Some(index) = job.chosen_part("sheet", &names)? {
        return workbook.worksheet_range(names[index]).map_err(fault);
    }
    let mut candidates = Vec::new();
    let is_shown = |sheet: &&Sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible;
    for sheet in sheets.iter().filter(is_shown) {
        let range = workbook.worksheet_range(&sheet.name).map_err(fault)?;
        let weight = weigh(&range);
        candidates.push((sheet.name.as_str(), range, weight));
        if weight >= ENOUGH_VALUES * 10 {
            break;
        }
    }
    let heaviest = candidates.iter().map(|(.., weight)| *weight).max().unwrap_or(0);
    let chosen = candidates.into_iter().find(|(.., weight)| weight * 5 >= heaviest && heaviest > 0);
    let (name, range, _) = chosen.ok_or_else(|| DataError::Invalid("no visible sheet has any rows".to_owned()))?;
    job.guess_part("sheet", name, &names, format!("only sheet {name:?} was read"));
    Ok(range)
}

/// How much a sheet looks like data: a number or date counts ten times as much as a word, and a lone cell least.
fn weigh(sheet: &Range<Data>) -> usize {
    let weight = |data: &Data| match Content::of(&cell(data).text()) {
        Content::Number | Content::Time => 10,
        Content::Words => 1,
        Content::Nothing => 0,
    };
    sheet.rows().take(ENOUGH_VALUES * 10).flatten().map(weight).sum::<usize>().min(ENOUGH_VALUES * 10)
}

fn cell(data: &Data) -> Cell<'_> {
    match data {
        Data::Empty => Cell::BLANK,
        Data::Int(value) => Cell::whole((*value).into()),
        Data::Float(value) => Cell::Number(*value),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => text.as_str().into(),
        Data::Bool(truth) => Cell::truth(*truth),
        Data::DateTime(time) => time_cell(time),
        Data::Error(error) => error.to_string().into(),
    }
}

/// A date, or the text of a duration or a time of day, as a CSV file would have it.
fn time_cell(time: &ExcelDateTime) -> Cell<'static> {
    const LAST_SERIAL: f64 = 2_957_003.0;
    let days = time.as_f64();
    if !(0.0..LAST_SERIAL).contains(&days) {
        return Cell::Number(days);
    }
    if time.is_duration() || days < 1.0 {
        let unit = if time.is_duration() { Unit::Duration } else { Unit::TimeOfDay };
        return Cell::seconds((days * DAY).round() / 1000.0, unit);
    }
    let (year, month, day, hour, minute, second, millisecond) = time.to_ymd_hms_milli();
    let seconds = (u32::from(hour) * 60 + u32::from(minute)) * 60 + u32::from(second);
    let date = midnight(year.into(), month.into(), day.into());
    date.map_or(Cell::Number(days), |date| Cell::Time(date + f64::from(seconds * 1000 + u32::from(millisecond))))
}
