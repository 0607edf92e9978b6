//! Words such as `v^2_1_3`, which are set as mathematics. `page/symbol.js` has the same rule.

/// The size of an index, as a share of the letter's.
pub(crate) const INDEX_SIZE: f64 = 0.75;

/// A letter with indices. They hold only digits, letters and commas, so no format need escape them.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Symbol<'a> {
    pub(crate) letter: char,
    pub(crate) upper: &'a str,
    /// Parted by commas.
    pub(crate) lower: String,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Span<'a> {
    Plain(&'a str),
    Symbol(Symbol<'a>),
}

impl<'a> Symbol<'a> {
    /// One letter, then at most one `^` and any number of `_`, each before digits or one letter.
    fn parse(word: &'a str) -> Option<Self> {
        let is_letter = |text: &str| matches!(text.as_bytes(), [c] if c.is_ascii_alphabetic());
        let is_index = |text: &str| {
            is_letter(text) || (!text.is_empty() && text.bytes().all(|c| c.is_ascii_digit()))
        };
        let mut parts = word.split('_');
        let head = parts.next()?;
        let lower: Vec<_> = parts.collect();
        let (letter, upper) = head.split_once('^').map_or((head, None), |(a, b)| (a, Some(b)));
        let has_indices = upper.is_some() || !lower.is_empty();
        if !is_letter(letter) || !has_indices || !upper.iter().chain(&lower).all(|i| is_index(i)) {
            return None;
        }
        Some(Self {
            letter: letter.chars().next()?,
            upper: upper.unwrap_or(""),
            lower: lower.join(","),
        })
    }
}

/// A line of text, parted into its symbols and what lies between them.
pub(crate) fn spans(text: &str) -> Vec<Span<'_>> {
    let (mut spans, mut plain_from, mut at) = (Vec::new(), 0, 0);
    for piece in text.split(' ') {
        let word = piece.strip_suffix([',', '.', ':', ';']).unwrap_or(piece);
        if let Some(symbol) = Symbol::parse(word) {
            spans.extend([Span::Plain(&text[plain_from..at]), Span::Symbol(symbol)]);
            plain_from = at + word.len();
        }
        at += piece.len() + 1;
    }
    spans.push(Span::Plain(&text[plain_from..]));
    spans.retain(|span| *span != Span::Plain(""));
    spans
}

pub(crate) fn has_symbol(text: &str) -> bool {
    spans(text).iter().any(|span| matches!(span, Span::Symbol(_)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_letter_with_indices_is_a_symbol() {
        let symbol = |letter, upper, lower: &str| {
            Span::Symbol(Symbol { letter, upper, lower: lower.into() })
        };
        assert_eq!(
            spans("from v^2_1_13 to G_m."),
            [
                Span::Plain("from "),
                symbol('v', "2", "1,13"),
                Span::Plain(" to "),
                symbol('G', "", "m"),
                Span::Plain(".")
            ]
        );
        for name in
            ["v", "New_York", "a1_2", "x_1^2", "v^", "v_", "v__1", "v^1^2", "é_1", "a_bc", "x_<"]
        {
            assert_eq!(spans(name), [Span::Plain(name)]);
        }
    }
}
