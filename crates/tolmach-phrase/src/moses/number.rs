//! Scores as Moses prints them.

use std::fmt::{self, Write};

/// Appends a space and `value` to six significant digits, like C's `%g`.
pub(super) fn push_number(value: f32, text: &mut String) -> fmt::Result {
    if !(value > 0.0 && value < 1e5) {
        return write!(text, " {value}");
    }
    let value = f64::from(value);
    let six_digits = |exponent: i32| (value * 10f64.powi(5 - exponent)).round_ties_even() as u32;
    let mut exponent = value.log10().floor() as i32;
    exponent += i32::from(six_digits(exponent) >= 1_000_000);
    let is_scientific = exponent < -4;
    let mut digits = six_digits(exponent);
    let mut decimals = if is_scientific { 5 } else { (5 - exponent) as usize };
    while decimals > 0 && digits.is_multiple_of(10) {
        (digits, decimals) = (digits / 10, decimals - 1);
    }
    let one = 10u32.pow(decimals as u32);
    write!(text, " {}", digits / one)?;
    if decimals > 0 {
        write!(text, ".{:0decimals$}", digits % one)?;
    }
    if is_scientific { write!(text, "e-{:02}", -exponent) } else { Ok(()) }
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_read_as_printf_writes_them() {
        let mut text = String::new();
        for value in
            [0.0, 1.0, 0.2, 1.0 / 3.0, 0.999_999_9, 0.000_216_031, 1e-4, 1.513_96e-6, 1e-30, 12.5]
        {
            super::push_number(value, &mut text).unwrap();
        }
        assert_eq!(text, " 0 1 0.2 0.333333 1 0.000216031 0.0001 1.51396e-06 1e-30 12.5");
    }
}
