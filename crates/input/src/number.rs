//! Numbers as people and spreadsheets spell them.

/// Whether `text` is nothing but digits.
#[inline]
pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The finite value of `text`, which may have a decimal comma.
pub fn parse(text: &str) -> Option<f64> {
    let value = text
        .parse()
        .ok()
        .or_else(|| text.contains(',').then(|| text.replacen(',', ".", 1))?.parse().ok());
    value.filter(|value: &f64| value.is_finite())
}

/// The digits of a whole number that a program wrote as a float, such as `3.0` or `1e+05`.
pub fn whole(text: &str) -> Option<String> {
    const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
    let value = parse(text).filter(|value| value.fract() == 0.0 && value.abs() < EXACT)?;
    Some((value as i64).to_string())
}

/// The digits of a number that has thousands separators, such as `1,000` or `1.000`.
pub fn ungrouped(text: &str) -> Option<String> {
    let groups: Vec<_> = text.split([',', '.', ' ', '\'', '\u{a0}', '\u{202f}']).collect();
    let grouped = groups.len() > 1
        && groups.iter().all(|group| is_digits(group))
        && groups[0].len() <= 3
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    grouped.then(|| groups.concat())
}

/// As [`parse`], and also a number whose thousands separators leave no doubt, such as `1,354.87`,
/// `1.354,87` or `1 000 000`.
pub fn amount(text: &str) -> Option<f64> {
    parse(text).or_else(|| {
        let marks = text.rfind(['.', ',']).map(|at| text.split_at(at));
        let decimals = marks.filter(|(whole, rest)| !whole.contains(&rest[..1]));
        let (whole, rest) = decimals.unwrap_or((text, ""));
        parse(&(ungrouped(whole)? + rest))
    })
}
