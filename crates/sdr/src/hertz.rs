//! Frequencies and sample rates as people write them.

/// Reads a frequency or a sample rate. A lone `m` is mega, as it is for `rtl_sdr`.
///
/// ```
/// use aprs_sdr::parse_hz;
///
/// for text in ["1024000", "1.024M", "1,024 MS/s", "1024 kHz", "1,024,000", "1 024 000 Hz", "1.024e6"] {
///     assert_eq!(parse_hz(text), Some(1_024_000.0), "{text}");
/// }
/// assert_eq!(["-12.5k", "48,000", "fast", "inf"].map(parse_hz), [Some(-12_500.0), Some(48_000.0), None, None]);
/// ```
pub fn parse_hz(text: &str) -> Option<f64> {
    let text: String = text.to_lowercase().chars().filter(|&c| !c.is_whitespace() && c != '_').collect();
    let text = ["hz", "sps", "s/s"].iter().find_map(|unit| text.strip_suffix(unit)).unwrap_or(&text);
    let prefixed = [('k', 1e3), ('m', 1e6), ('g', 1e9)]
        .into_iter()
        .find_map(|(prefix, scale)| Some((text.strip_suffix(prefix)?, scale)));
    let (number, scale) = prefixed.unwrap_or((text, 1.0));
    // Nobody means a fraction of a hertz, or a thousand megahertz.
    let is_decimal_comma = scale >= 1e6 || number.split_once(',').is_some_and(|(_, rest)| rest.len() < 3);
    let number: f64 = number.replace(',', if is_decimal_comma { "." } else { "" }).parse().ok()?;
    // To the millihertz, which drops the rounding error of the product.
    Some((number * scale * 1e3).round() / 1e3).filter(|hz| hz.is_finite())
}

/// As [`parse_hz`], for a sample rate, which is whole and above zero.
pub fn parse_rate(text: &str) -> Option<u32> {
    let hz = parse_hz(text)?.round();
    (1.0..=f64::from(u32::MAX)).contains(&hz).then_some(hz as u32)
}
