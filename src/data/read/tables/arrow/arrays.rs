//! One Arrow array as the cells of a column, with what its type says they mean.

use arrow_array::cast::AsArray;
use arrow_array::types::{self, ArrowDictionaryKeyType, ArrowPrimitiveType, DecimalType};
use arrow_array::{Array, DictionaryArray, PrimitiveArray, downcast_dictionary_array};
use arrow_schema::TimeUnit::{Microsecond, Millisecond, Nanosecond, Second};
use arrow_schema::{DataType, Field, IntervalUnit};

use super::float32;
use super::pandas::Frequency;
use crate::data::column::Meaning;
use crate::data::number::LARGEST_EXACT;
use crate::data::read::typing::{Cell, Cells, Draft, Reading};
use crate::data::time::DAY;
use crate::data::unit::DAY_SECONDS;
use crate::data::{Clock, ColumnKind, Numbers, RUN, Unit};

/// The zone of instants that have none of their own. They are shown in UTC without saying so.
pub(in crate::data::read) const NO_ZONE: &str = "";
/// As DuckDB and PostgreSQL count them in an interval.
const DAYS_IN_A_MONTH: f64 = 30.0;

/// `None` for lists, maps and other values that fit in no cell.
pub(super) fn draft(field: &Field, array: &dyn Array) -> Option<Draft> {
    if let Some((frequency, ordinals)) = Frequency::of(field).zip(array.as_primitive_opt::<types::Int64Type>()) {
        return Some(periods(frequency, ordinals));
    }
    // Older versions of Polars mark an enum only in its metadata.
    let is_ordered =
        field.dict_is_ordered() == Some(true) || field.metadata().keys().any(|key| key.starts_with("_PL_ENUM"));
    downcast_dictionary_array!(
        array => dictionary(array, is_ordered),
        _ => numbers(array).or_else(|| times(array)).or_else(|| seconds(array)).or_else(|| texts(array).map(Draft::Written))
    )
}

/// Converts an array a run at a time. `convert` is also given the values that stand in for missing ones.
fn in_runs<T: ArrowPrimitiveType>(
    array: &dyn Array,
    kind: ColumnKind,
    meaning: Meaning,
    convert: impl Fn(&[T::Native], &mut [f64]),
) -> Draft {
    let array = array.as_primitive::<T>();
    let nulls = array.nulls().filter(|nulls| nulls.null_count() > 0).map(|nulls| !nulls.inner());
    let mut null_rows = nulls.iter().flat_map(|nulls| nulls.set_indices()).peekable();
    let mut values = Numbers::default();
    let mut room = [0.0; RUN];
    let mut infinite = 0;
    values.reserve(array.len());
    for (first, run) in (0..).step_by(RUN).zip(array.values().chunks(RUN)) {
        let room = &mut room[..run.len()];
        convert(run, room);
        while let Some(row) = null_rows.next_if(|&row| row < first + run.len()) {
            room[row - first] = f64::NAN;
        }
        if T::DATA_TYPE.is_floating() {
            infinite += room.iter().filter(|value| value.abs() == f64::INFINITY).count();
        }
        values.extend(room);
    }
    Draft::declared(kind, meaning, values, infinite)
}

fn each<T: ArrowPrimitiveType>(
    array: &dyn Array,
    kind: ColumnKind,
    meaning: Meaning,
    value: impl Fn(T::Native) -> f64,
) -> Draft {
    in_runs::<T>(array, kind, meaning, |run, room| room.iter_mut().zip(run).for_each(|(slot, &raw)| *slot = value(raw)))
}

fn plain<T: ArrowPrimitiveType>(array: &dyn Array, value: impl Fn(T::Native) -> f64) -> Draft {
    each::<T>(array, ColumnKind::Number, Meaning::Plain, value)
}

fn cells<'a>(cells: impl Iterator<Item = Option<Cell<'a>>>) -> Cells {
    cells.map(|cell| cell.unwrap_or(Cell::BLANK)).collect()
}

fn numbers(array: &dyn Array) -> Option<Draft> {
    Some(match *array.data_type() {
        DataType::Int8 => plain::<types::Int8Type>(array, f64::from),
        DataType::Int16 => plain::<types::Int16Type>(array, f64::from),
        DataType::Int32 => plain::<types::Int32Type>(array, f64::from),
        DataType::UInt8 => plain::<types::UInt8Type>(array, f64::from),
        DataType::UInt16 => plain::<types::UInt16Type>(array, f64::from),
        DataType::UInt32 => plain::<types::UInt32Type>(array, f64::from),
        DataType::Int64 => wide::<types::Int64Type>(array, i64::unsigned_abs, |value| value as f64),
        DataType::UInt64 => wide::<types::UInt64Type>(array, |value| value, |value| value as f64),
        DataType::Float16 => plain::<types::Float16Type>(array, f64::from),
        DataType::Float32 => in_runs::<types::Float32Type>(array, ColumnKind::Number, Meaning::Plain, float32::widen),
        DataType::Float64 => plain::<types::Float64Type>(array, |value| value),
        DataType::Decimal32(_, scale) => decimal::<types::Decimal32Type>(array, scale, |units| Some(units.into())),
        DataType::Decimal64(_, scale) => decimal::<types::Decimal64Type>(array, scale, |units| Some(units.into())),
        DataType::Decimal128(_, scale) => decimal::<types::Decimal128Type>(array, scale, Some),
        DataType::Decimal256(_, scale) => decimal::<types::Decimal256Type>(array, scale, |units| units.to_i128()),
        _ => return None,
    })
}

/// Whole numbers, which stay as their digits if any is too long for an `f64`.
fn wide<T>(array: &dyn Array, size: impl Fn(T::Native) -> u64, value: impl Fn(T::Native) -> f64) -> Draft
where
    T: ArrowPrimitiveType<Native: Into<i128>>,
{
    let whole = array.as_primitive::<T>();
    let could_be_long = whole.values().iter().fold(0, |bits, &raw| bits | size(raw)) >= LARGEST_EXACT;
    if could_be_long && whole.iter().flatten().any(|raw| size(raw) >= LARGEST_EXACT) {
        return Draft::Written(cells(whole.iter().map(|raw| Some(Cell::whole(raw?.into())))));
    }
    plain::<T>(array, value)
}

fn decimal<T: DecimalType>(array: &dyn Array, scale: i8, narrow: impl Fn(T::Native) -> Option<i128>) -> Draft {
    let decimals = array.as_primitive::<T>();
    let short =
        |units| narrow(units).filter(|units| units.unsigned_abs() < LARGEST_EXACT.into() && (0..=22).contains(&scale));
    if decimals.iter().flatten().all(|units| short(units).is_some()) {
        // Both operands are exact, so the quotient is correctly rounded.
        let divisor = 10i128.pow(scale.clamp(0, 22) as u32) as f64;
        return plain::<T>(array, |units| short(units).map_or(f64::NAN, |units| units as i64 as f64 / divisor));
    }
    let cell = |row: usize| {
        let text = decimals.is_valid(row).then(|| decimals.value_as_string(row))?;
        Some(if scale > 0 { Cell::Number(text.parse().ok()?) } else { text.into() })
    };
    Draft::Written(cells((0..decimals.len()).map(cell)))
}

/// A count of `PER_UNIT`ths, of which the count may be too long for an `f64` although the quotient is not.
#[inline(always)]
fn divided<const PER_UNIT: i64>(count: i64) -> f64 {
    if count.unsigned_abs() < LARGEST_EXACT {
        count as f64 / PER_UNIT as f64
    } else {
        (count / PER_UNIT) as f64 + (count % PER_UNIT) as f64 / PER_UNIT as f64
    }
}

fn times(array: &dyn Array) -> Option<Draft> {
    const TIME: ColumnKind = ColumnKind::Time;
    let meaning = match array.data_type() {
        DataType::Timestamp(_, Some(zone)) if zone.as_ref() == NO_ZONE => Meaning::Zoned(Clock::default()),
        // pandas writes "dateutil/Europe/Berlin" or "dateutil//usr/share/zoneinfo/Europe/Berlin" for that library's zones.
        DataType::Timestamp(_, Some(zone)) => {
            let name = zone.rsplit("zoneinfo/").next()?.trim_start_matches("dateutil/");
            Meaning::Zoned(name.parse().unwrap_or_else(|_| Clock::fixed(0)))
        }
        _ => Meaning::Plain,
    };
    Some(match array.data_type() {
        DataType::Date32 => each::<types::Date32Type>(array, TIME, meaning, |days| f64::from(days) * DAY),
        DataType::Date64 => each::<types::Date64Type>(array, TIME, meaning, |count| count as f64),
        DataType::Timestamp(unit, _) => match unit {
            Second => each::<types::TimestampSecondType>(array, TIME, meaning, |count| count as f64 * 1000.0),
            Millisecond => each::<types::TimestampMillisecondType>(array, TIME, meaning, |count| count as f64),
            Microsecond => each::<types::TimestampMicrosecondType>(array, TIME, meaning, divided::<1000>),
            Nanosecond => each::<types::TimestampNanosecondType>(array, TIME, meaning, divided::<1_000_000>),
        },
        _ => return None,
    })
}

/// Durations and times of day.
fn seconds(array: &dyn Array) -> Option<Draft> {
    fn of<T: ArrowPrimitiveType>(array: &dyn Array, unit: Unit, value: impl Fn(T::Native) -> f64) -> Draft {
        each::<T>(array, ColumnKind::Number, Meaning::Measured(unit), value)
    }
    use Unit::{Duration, TimeOfDay};
    Some(match array.data_type() {
        DataType::Duration(Second) => of::<types::DurationSecondType>(array, Duration, divided::<1>),
        DataType::Duration(Millisecond) => of::<types::DurationMillisecondType>(array, Duration, divided::<1000>),
        DataType::Duration(Microsecond) => of::<types::DurationMicrosecondType>(array, Duration, divided::<1_000_000>),
        DataType::Duration(Nanosecond) => {
            of::<types::DurationNanosecondType>(array, Duration, divided::<1_000_000_000>)
        }
        DataType::Time32(Second) => of::<types::Time32SecondType>(array, TimeOfDay, f64::from),
        DataType::Time32(Millisecond) => {
            of::<types::Time32MillisecondType>(array, TimeOfDay, |count| f64::from(count) / 1e3)
        }
        DataType::Time64(Microsecond) => of::<types::Time64MicrosecondType>(array, TimeOfDay, divided::<1_000_000>),
        DataType::Time64(Nanosecond) => of::<types::Time64NanosecondType>(array, TimeOfDay, divided::<1_000_000_000>),
        DataType::Interval(IntervalUnit::YearMonth) => of::<types::IntervalYearMonthType>(array, Duration, |months| {
            f64::from(months) * DAYS_IN_A_MONTH * DAY_SECONDS
        }),
        DataType::Interval(IntervalUnit::DayTime) => of::<types::IntervalDayTimeType>(array, Duration, |span| {
            (f64::from(span.days) * DAY + f64::from(span.milliseconds)) / 1e3
        }),
        DataType::Interval(IntervalUnit::MonthDayNano) => {
            of::<types::IntervalMonthDayNanoType>(array, Duration, |span| {
                (f64::from(span.months) * DAYS_IN_A_MONTH + f64::from(span.days)) * DAY_SECONDS
                    + span.nanoseconds as f64 / 1e9
            })
        }
        _ => return None,
    })
}

fn periods(frequency: Frequency, ordinals: &PrimitiveArray<types::Int64Type>) -> Draft {
    if frequency != Frequency::QUARTERS {
        let start = |ordinal| frequency.start(ordinal);
        return each::<types::Int64Type>(ordinals, ColumnKind::Time, Meaning::Plain, start);
    }
    // As pandas prints them, so that they keep that label.
    let label = |ordinal: i64| format!("{}Q{}", 1970 + ordinal.div_euclid(4), ordinal.rem_euclid(4) + 1).into();
    Draft::Written(cells(ordinals.iter().map(|ordinal| ordinal.map(label))))
}

fn bytes(bytes: &[u8]) -> Cell<'_> {
    let hex = || bytes.iter().fold("0x".to_owned(), |hex, byte| hex + &format!("{byte:02x}")).into();
    std::str::from_utf8(bytes).map_or_else(|_| hex(), Cell::from)
}

fn texts(array: &dyn Array) -> Option<Cells> {
    Some(match array.data_type() {
        DataType::Null => Cells::blank(array.len()),
        DataType::Boolean => {
            let truths = Cells::from_iter([false, true].map(Cell::truth));
            truths.take(array.as_boolean().iter().map(|truth| truth.map(usize::from)), false)
        }
        DataType::Utf8 => cells(array.as_string::<i32>().iter().map(|text| text.map(Cell::from))),
        DataType::LargeUtf8 => cells(array.as_string::<i64>().iter().map(|text| text.map(Cell::from))),
        DataType::Utf8View => cells(array.as_string_view().iter().map(|text| text.map(Cell::from))),
        DataType::Binary => cells(array.as_binary::<i32>().iter().map(|value| value.map(bytes))),
        DataType::LargeBinary => cells(array.as_binary::<i64>().iter().map(|value| value.map(bytes))),
        DataType::BinaryView => cells(array.as_binary_view().iter().map(|value| value.map(bytes))),
        DataType::FixedSizeBinary(_) => cells(array.as_fixed_size_binary().iter().map(|value| value.map(bytes))),
        _ => return None,
    })
}

/// The bins of `pandas.cut`. Which of their ends is closed is not stored with them.
fn intervals(array: &dyn Array) -> Option<Cells> {
    let end =
        |name: &str| Some(numbers(array.as_struct_opt()?.column_by_name(name)?)?.into_numbers(Reading::Text, &[]));
    let label = |(left, right): (f64, f64)| match (left.is_nan(), right.is_nan()) {
        (true, _) => format!("up to {right}"),
        (_, true) => format!("{left} and up"),
        _ => format!("{left} to {right}"),
    };
    Some(end("left")?.iter().zip(end("right")?.iter()).map(label).map(Cell::from).collect())
}

fn dictionary<K: ArrowDictionaryKeyType>(array: &DictionaryArray<K>, is_ordered: bool) -> Option<Draft> {
    let values = array.values();
    let field = Field::new("", values.data_type().clone(), true);
    let mut levels = intervals(values).map(Draft::Written).or_else(|| draft(&field, values))?;
    // Numbers and times can keep no order but their own, so any other makes them categories.
    if is_ordered && matches!(&levels, Draft::Converted { packed, .. } if !packed.iter().is_sorted()) {
        levels.write_out();
    }
    Some(levels.take(array.keys_iter(), is_ordered))
}
