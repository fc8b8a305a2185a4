//! Writing rows as CSV.

use vizmorph::data::{Column, Table, write_csv};

pub(super) fn written(table: &Table, rows: impl Iterator<Item = usize>) -> String {
    let mut out = Vec::new();
    write_csv(table, rows, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn formulas_stay_text_and_numbers_stay_numbers() {
    let table = Table::new(vec![
        Column::categories("=name", [Some("=1+1"), Some("@x, y"), Some("-5"), None]),
        Column::numbers("n", vec![-1.5, 1e300, f64::NAN, 3.0]),
        Column::times("at", vec![0.0, 1500.0, f64::NAN, -86_400_000.0]),
    ])
    .unwrap();
    let wanted = "'=name,n,at\n'=1+1,-1.5,1970-01-01\n\"'@x, y\",1e300,1970-01-01T00:00:01.5\n-5,,\n,3,1969-12-31\n";
    assert_eq!(written(&table, 0..4), wanted);
    assert!(write_csv(&table, 4..5, Vec::new()).is_err());
}

#[test]
fn many_rows_come_out_in_the_order_given() {
    let rows = 600_000;
    let table = Table::new(vec![Column::numbers("n", (0..rows).map(|row| row as f64).collect())]).unwrap();
    let text = written(&table, (0..rows).rev());
    assert!(text.lines().skip(1).map(|line| line.parse::<usize>().unwrap()).eq((0..rows).rev()));
}

#[test]
fn a_time_beyond_the_calendar_is_written_as_its_number() {
    assert_eq!(Column::times("at", vec![1e18]).text(0).unwrap(), "1000000000000000000");
}
