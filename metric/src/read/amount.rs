//! Numbers with a currency or a unit beside them, such as `$4` and `3.5 km`.

use super::number::is_numeric;

/// Units of money, distance and time. Those of capacity are left out, since it is never a length.
const UNITS: &str = "$ € £ ¥ ₹ ₩ ₽ ₺ ₪ ¢ us$ r$ c$ a$ usd eur gbp chf jpy cny inr cad aud sek nok \
    dkk pln czk brl kr zł fr km m cm mm mi mile miles ft yd nm nmi meters metres kilometers \
    kilometres h hr hrs hours min mins minutes s sec secs seconds ms µs us";

/// The number and its unit, which is empty if the text has no known one.
pub(super) fn split(text: &str) -> (&str, &str) {
    let in_number = |c: char| c.is_ascii_digit() || matches!(c, '-' | '+' | '.' | ',');
    let number = text.trim_matches(|c| !in_number(c));
    if number.is_empty() || number.len() == text.len() {
        return (text, "");
    }
    let unit = text.strip_prefix(number).or(text.strip_suffix(number)).unwrap_or_default().trim();
    // A capital M is millions.
    let is_known = unit != "M" && UNITS.split(' ').any(|known| known == unit.to_lowercase());
    if is_known { (number, unit) } else { (text, "") }
}

/// Whether the text was meant as a number, with a unit or without.
pub(super) fn is_amount(text: &str) -> bool {
    is_numeric(split(text).0)
}
