//! Names and numbers as pictures show them.

use shapcast_metric::Rational;

/// The most characters of a name that stand beside its vertex.
const LABEL: usize = 24;

/// A name with every character visible: one that controls the text is written as an escape, like `\n`.
pub(crate) fn visible(name: &str) -> String {
    let is_hidden = |c: char| {
        c.is_control()
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    if name.trim_matches(' ').is_empty() {
        return format!("{name:?}");
    }
    name.chars()
        .map(|c| if is_hidden(c) { c.escape_default().collect() } else { c.to_string() })
        .collect()
}

/// A name as it stands beside its vertex.
pub(crate) fn label(name: &str) -> String {
    let name = visible(name);
    if name.chars().count() <= LABEL {
        return name;
    }
    name.chars().take(LABEL - 3).chain("...".chars()).collect()
}

/// About how wide a text is, at this font size. Readers' fonts differ, so this errs on the wide side.
pub(crate) fn width(text: &str, size: f64) -> f64 {
    let ems = |c| match c {
        'i' | 'j' | 'l' | 'f' | 't' | 'r' | 'I' | ' ' | '.' | ',' | ':' | '-' | '/' => 0.35,
        'm' | 'w' | 'M' | 'W' | '\u{2e80}'.. => 1.0,
        'A'..='Z' => 0.72,
        _ => 0.6,
    };
    text.chars().map(ems).sum::<f64>() * size
}

/// A length: exact if that is short, else rounded and marked so.
pub(crate) fn short(length: &Rational) -> String {
    let (exact, value) = (length.to_string(), length.to_f64());
    match value {
        _ if exact.len() <= 8 => exact,
        0.001..1e7 => format!("≈{value:.*}", (3.0 - value.log10().floor()).max(0.0) as usize),
        _ => format!("≈{value:.3e}"),
    }
}

/// A whole number with its thousands parted by commas.
pub(crate) fn count(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", count(number / 1000), number % 1000),
    }
}

/// `1 agent`, `2 agents`.
pub(crate) fn counted(number: u64, thing: &str) -> String {
    format!("{} {thing}{}", count(number), if number == 1 { "" } else { "s" })
}

/// A coordinate to two places, without trailing zeros.
pub(crate) fn rounded(value: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (value * 100.0).round() / 100.0 + 0.0
}
