//! Values as Python prints them: tuples, lists, dictionaries, and the `NaN` that it puts in JSON.

use std::borrow::Cow;

/// The parts of `text` between those `separators` that lie outside brackets and quotes.
fn outside<'a>(text: &'a str, separators: &[char]) -> impl Iterator<Item = &'a str> {
    let (mut depth, mut quote, mut escaped, mut last) = (0i32, None, false, ' ');
    let parts = move |c| {
        // An apostrophe inside a word opens nothing.
        let is_in_word = std::mem::replace(&mut last, c).is_alphanumeric() && c == '\'';
        match (std::mem::take(&mut escaped), quote, c) {
            (true, ..) => {}
            (_, Some(_), '\\') => escaped = true,
            (_, Some(open), _) => quote = quote.filter(|_| c != open),
            (_, None, '\'' | '"') if !is_in_word => quote = Some(c),
            (_, None, '(' | '[' | '{') => depth += 1,
            (_, None, ')' | ']' | '}') => depth -= 1,
            _ => {}
        }
        depth == 0 && quote.is_none() && separators.contains(&c)
    };
    text.split(parts).map(str::trim).filter(|part| !part.is_empty())
}

/// The words of a row in which a tuple is one word.
pub fn words(text: &str) -> Vec<&str> {
    outside(text, &[' ', '\t', ',', ';']).collect()
}

/// The keys and values of a dictionary, without their quotes. A list repeats its key.
pub fn entries(inside: &str) -> Vec<(&str, &str)> {
    let mut entries = Vec::new();
    for (key, value) in outside(inside, &[',']).filter_map(|entry| entry.split_once(':')) {
        let (key, value) = (unquoted(key.trim()), value.trim());
        match value.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
            Some(list) => entries.extend(outside(list, &[',']).map(|item| (key, unquoted(item)))),
            None if matches!(value, "None" | "nan") => entries.push((key, "")),
            None => entries.push((key, unquoted(value))),
        }
    }
    entries
}

/// The items of a list such as `[rail, 'bus, night']`, `(rail, bus)` or `rail|bus`.
pub fn items(list: &str) -> impl Iterator<Item = &str> {
    let inside = |(open, close)| list.trim().strip_prefix(open)?.strip_suffix(close);
    let list = [('[', ']'), ('(', ')')].into_iter().find_map(inside).unwrap_or(list);
    outside(list, &[',', ';', '|']).map(unquoted)
}

/// A value without its quotes, or without the `np.float64(...)` that numpy prints around it.
fn unquoted(text: &str) -> &str {
    let inner = || text.strip_prefix("np.")?.split_once('(')?.1.strip_suffix(')');
    let text = inner().unwrap_or(text);
    let between = |&quote: &char| text.strip_prefix(quote)?.strip_suffix(quote);
    ['\'', '"'].iter().find_map(between).unwrap_or(text)
}

/// `text` with what JSON has in place of the `NaN` and `Infinity` that Python writes.
pub fn without_nan(text: &str) -> Cow<'_, str> {
    if !text.contains("NaN") && !text.contains("Infinity") {
        return text.into();
    }
    let mut is_escaped = false;
    let parts = text.split_inclusive(|c| {
        let was_escaped = is_escaped;
        is_escaped = !was_escaped && c == '\\';
        !was_escaped && c == '"'
    });
    // Every second part is the inside of a string.
    let mend = |(at, part): (usize, &str)| match at % 2 {
        0 => part.replace("NaN", "null").replace("Infinity", "1e308"),
        _ => part.into(),
    };
    parts.enumerate().map(mend).collect::<String>().into()
}
