//! Sizes in bytes, as flags give them.

/// A size of memory, in which K is 1,024.
pub(crate) fn parse_size(text: &str) -> Result<usize, String> {
    parse(text, 1024.0)
}

/// The size of a file, in which K is 1,000 and KiB is 1,024.
pub(crate) fn parse_file_size(text: &str) -> Result<usize, String> {
    parse(text, if text.contains(['i', 'I']) { 1024.0 } else { 1000.0 })
}

fn parse(text: &str, thousand: f64) -> Result<usize, String> {
    let upper = text.to_uppercase().replace(',', "");
    let sized = upper.trim_end_matches('B').trim_end_matches('I');
    let number = sized.trim_end_matches(char::is_alphabetic);
    let power = ["", "K", "M", "G", "T"].iter().position(|&unit| unit == &sized[number.len()..]);
    // Commas may group a plain number of bytes. With a unit, one might be a decimal mark.
    let power = power.filter(|&power| power == 0 || !text.contains(','));
    match (number.parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => {
            Ok((number * thousand.powi(power as i32)) as usize)
        }
        _ => Err("a size is a number with K, M or G after it, as in 500M".to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_count_in_thousands_and_memory_in_powers_of_two() {
        let sizes = ["10M", "10mb", "10MiB", "1,234,567", "1.5k"]
            .map(|text| parse_file_size(text).unwrap());
        assert_eq!(sizes, [10_000_000, 10_000_000, 10 << 20, 1_234_567, 1500]);
        assert_eq!(parse_size("2G"), Ok(2 << 30));
        assert!(["1,5M", "0", "-1M", "M", "10X"].iter().all(|text| parse_file_size(text).is_err()));
    }
}
