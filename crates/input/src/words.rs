//! The small change of messages: quoted values, counts and lists.

use std::fmt::Display;

/// `text` in quotes, cut to a length that suits a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// "1 edge" or "2 edges".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "a, b and c", with the rest of a long list as a count.
pub fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    let (mut shown, mut rest) = (Vec::new(), 0);
    for item in items {
        if shown.len() < 8 { shown.push(item.to_string()) } else { rest += 1 }
    }
    joined(shown, rest)
}

/// Apart from [`listed`], so that it is compiled once and not for each caller.
fn joined(mut shown: Vec<String>, rest: usize) -> String {
    if rest > 0 {
        shown.push(format!("{rest} more"));
    }
    match shown.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => shown.concat(),
    }
}

/// A heading reduced to its lower-case letters and digits, so that `Node_ID` is `nodeid`.
pub fn plain(heading: &str) -> String {
    heading.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// `text` as one word of a command line, so that a flag in a message can be pasted.
pub fn argument(text: &str) -> String {
    match text.chars().all(|c| c.is_alphanumeric() || "_-.,:/+".contains(c)) && !text.is_empty() {
        true => text.into(),
        false if text.contains(['"', '$', '`', '\\', '!']) => {
            format!("'{}'", text.replace('\'', "'\\''"))
        }
        false => format!("\"{text}\""),
    }
}
