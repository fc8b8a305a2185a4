//! Numbers in the notation of d3-format: `[[fill]align][sign][symbol][0][width][,][.precision][~][type]`.
//!
//! The crates for it panic on a bad spec, and know no locales.

use super::Locale;

const SI_PREFIXES: [&str; 17] = ["y", "z", "a", "f", "p", "n", "µ", "m", "", "k", "M", "G", "T", "P", "E", "Z", "Y"];
const WIDEST: usize = 60;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct NumberFormat {
    fill: char,
    align: char,
    sign: char,
    symbol: Option<char>,
    width: usize,
    is_grouped: bool,
    precision: usize,
    is_trimmed: bool,
    kind: char,
}

/// Takes the first character if it is one of these.
fn take(text: &mut &str, choices: &str) -> Option<char> {
    let first = text.chars().next().filter(|own| choices.contains(*own))?;
    *text = &text[first.len_utf8()..];
    Some(first)
}

fn take_number(text: &mut &str) -> Option<usize> {
    let (digits, rest) = text.split_at(text.find(|own: char| !own.is_ascii_digit()).unwrap_or(text.len()));
    let number = digits.parse().ok()?;
    *text = rest;
    Some(number)
}

/// So many significant digits of a size, and the power of ten of the first.
fn significant(size: f64, digits: usize) -> (String, i32) {
    let text = format!("{size:.*e}", digits - 1);
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.replace('.', ""), exponent.parse().unwrap_or(0))
}

/// The digits as a decimal, where the first stands for this power of ten.
fn pointed(digits: &str, exponent: i32) -> String {
    match usize::try_from(exponent).map(|exponent| exponent + 1) {
        Err(_) => format!("0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
        Ok(whole) if whole >= digits.len() => format!("{digits:0<whole$}"),
        Ok(whole) => format!("{}.{}", &digits[..whole], &digits[whole..]),
    }
}

/// With so many decimals. A half goes up, as it does in print and in d3.
fn fixed(size: f64, decimals: usize) -> String {
    format!("{:.decimals$}", if decimals < 9 && size < 1e9 { size.next_up() } else { size })
}

impl NumberFormat {
    /// With so many more digits.
    pub fn finer(&self, digits: usize) -> Self {
        Self { precision: self.precision + digits, ..self.clone() }
    }

    /// `None` if it is not in that notation.
    pub fn parse(mut text: &str) -> Option<Self> {
        let text = &mut text;
        let has_fill = text.chars().nth(1).is_some_and(|second| "<>=^".contains(second));
        let fill = text.chars().next().filter(|_| has_fill);
        *text = &text[fill.map_or(0, char::len_utf8)..];
        let (align, sign, symbol) = (take(text, "<>=^"), take(text, "+-( "), take(text, "$#"));
        let has_zeros = take(text, "0").is_some();
        let width = take_number(text).unwrap_or(0);
        let is_grouped = take(text, ",").is_some();
        let precision = if take(text, ".").is_some() { Some(take_number(text)?) } else { None };
        let is_trimmed = take(text, "~").is_some();
        let kind = take(text, "efgrs%pdnboxX");
        let precision = precision.unwrap_or(if kind.is_some() { 6 } else { 12 });
        let counts_decimals = kind.is_some_and(|kind| "ef%".contains(kind));
        (text.is_empty() && width <= WIDEST).then_some(Self {
            fill: if has_zeros { '0' } else { fill.unwrap_or(' ') },
            align: if has_zeros { '=' } else { align.unwrap_or('>') },
            sign: sign.unwrap_or('-'),
            is_grouped: is_grouped || kind == Some('n'),
            precision: if counts_decimals { precision.min(20) } else { precision.clamp(1, 21) },
            is_trimmed: is_trimmed || kind.is_none(),
            kind: kind.filter(|&kind| kind != 'n').unwrap_or('g'),
            symbol,
            width,
        })
    }

    /// The number that its text stands for.
    pub fn rounded(&self, value: f64) -> f64 {
        let text = match self.kind {
            'f' => fixed(value.abs(), self.precision),
            '%' => fixed(value.abs(), self.precision + 2),
            'e' => format!("{:.*e}", self.precision, value.abs()),
            'g' | 'r' | 's' | 'p' => format!("{:.*e}", self.precision - 1, value.abs()),
            _ => fixed(value.abs(), 0),
        };
        text.parse().unwrap_or(value).copysign(value)
    }

    /// A size as digits with perhaps a point, and what follows them.
    fn digits(&self, size: f64) -> (String, String) {
        let scientific = |(digits, exponent): (String, i32)| (pointed(&digits, 0), format!("e{exponent:+}"));
        let (digits, exponent) = significant(if self.kind == 'p' { size * 100.0 } else { size }, self.precision.max(1));
        let whole = size.round() as u128;
        match self.kind {
            'e' => scientific(significant(size, self.precision + 1)),
            'f' => (fixed(size, self.precision), String::new()),
            '%' => (fixed(size * 100.0, self.precision), "%".into()),
            'p' => (pointed(&digits, exponent), "%".into()),
            'g' if !(-6..self.precision as i32).contains(&exponent) => scientific((digits, exponent)),
            'g' | 'r' => (pointed(&digits, exponent), String::new()),
            's' => {
                let power = exponent.div_euclid(3).clamp(-8, 8);
                (pointed(&digits, exponent - 3 * power), SI_PREFIXES[(power + 8) as usize].into())
            }
            'b' => (format!("{whole:b}"), String::new()),
            'o' => (format!("{whole:o}"), String::new()),
            'x' => (format!("{whole:x}"), String::new()),
            'X' => (format!("{whole:X}"), String::new()),
            _ => (fixed(size, 0), String::new()),
        }
    }

    /// A minus sign goes before the `currency` that is written in front of the number.
    pub fn write(&self, value: f64, currency: &str, locale: &Locale) -> String {
        let (digits, mut suffix) = self.digits(value.abs());
        let (whole, decimals) = digits.split_once('.').unwrap_or((&digits, ""));
        let decimals = if self.is_trimmed { decimals.trim_end_matches('0') } else { decimals };
        let mut number = if self.is_grouped { locale.grouped(whole) } else { whole.to_owned() };
        if !decimals.is_empty() {
            number = format!("{number}{}{decimals}", locale.decimal_point());
        }
        let is_negative = value < 0.0 && digits.contains(|digit| !"0.".contains(digit));
        let sign = match (is_negative, self.sign) {
            (true, '(') => "(",
            (true, _) => "−",
            (false, '+') => "+",
            (false, ' ') => " ",
            (false, _) => "",
        };
        suffix.extend((sign == "(").then_some(')'));
        let symbol = match self.symbol {
            Some('$') => "$".into(),
            Some(_) if "boxX".contains(self.kind) => format!("0{}", self.kind.to_ascii_lowercase()),
            _ => String::new(),
        };
        let prefix = format!("{sign}{currency}{symbol}");
        let lack = self.width.saturating_sub([&prefix, &number, &suffix].iter().map(|own| own.chars().count()).sum());
        let fill = |count: usize| self.fill.to_string().repeat(count);
        match self.align {
            '<' => [prefix, number, suffix, fill(lack)].concat(),
            '=' => [prefix, fill(lack), number, suffix].concat(),
            '^' => [fill(lack / 2), prefix, number, suffix, fill(lack - lack / 2)].concat(),
            _ => [fill(lack), prefix, number, suffix].concat(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_d3_writes_them() {
        for (spec, value, text) in [
            ("$,.0f", -1_234_567.5, "−$1,234,568"),
            (".1%", 0.123, "12.3%"),
            (".2s", 42e6, "42M"),
            (".2s", 999.9, "1.0k"),
            (".3s", 0.001_234, "1.23m"),
            ("~s", 1500.0, "1.5k"),
            ("+.1f", 2.25, "+2.3"),
            ("($.2f", -3.5, "($3.50)"),
            (".2e", 12_345.0, "1.23e+4"),
            (",.2r", 4223.0, "4,200"),
            (".2p", 0.001_23, "0.12%"),
            ("05d", -42.0, "−0042"),
            (".^8d", 42.0, "...42..."),
            ("#x", 48_879.0, "0xbeef"),
            (",", 1234.5, "1,234.5"),
            (".0f", -0.2, "0"),
        ] {
            assert_eq!(NumberFormat::parse(spec).unwrap().write(value, "", &Locale::default()), text, "{spec}");
        }
    }

    #[test]
    fn what_is_no_spec_is_refused() {
        assert_eq!([".f", ".1q", "0.0%x", "€,.0f", "999999999d"].map(NumberFormat::parse), [const { None }; 5]);
    }
}
