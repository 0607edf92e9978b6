// Exact fractions. Loads reach 10^18 and lengths 2^62, which no Number holds.

/** @typedef {{ above: bigint, below: bigint }} Fraction In lowest terms, with `below` positive. */

/** @type {(above: bigint, below?: bigint) => Fraction} */
export function fraction(above, below = 1n) {
  let [a, b] = [above < 0n ? -above : above, below];
  while (b) [a, b] = [b, a % b];
  return { above: above / a, below: below / a };
}

/**
 * Reads `12`, `12.5` or `7/3`.
 * @type {(text: string) => Fraction}
 */
export function parse(text) {
  const [decimal, below = "1"] = text.split("/");
  const [whole, places = ""] = decimal.split(".");
  return fraction(BigInt(whole + places), BigInt(below) * 10n ** BigInt(places.length));
}

/** @type {(a: Fraction, b: Fraction) => Fraction} */
export const minus = (a, b) => fraction(a.above * b.below - b.above * a.below, a.below * b.below);

/** @type {(a: Fraction, b: Fraction) => Fraction} */
export const times = (a, b) => fraction(a.above * b.above, a.below * b.below);

/**
 * The sum of `length / load`, reduced once at the end.
 * @type {(terms: { length: bigint, load: bigint }[]) => Fraction}
 */
export function shareOf(terms) {
  let [above, below] = [0n, 1n];
  for (const { length, load } of terms) {
    const factor = fraction(below % load, load).below;
    below *= factor;
    above = above * factor + length * (below / load);
  }
  return fraction(above, below);
}

/**
 * As the program prints it: a decimal if that ends, else a fraction.
 * @type {(value: Fraction) => string}
 */
export function exactly({ above, below }) {
  let [rest, places] = [below, 0];
  for (; rest % 2n === 0n || rest % 5n === 0n; places++) rest = fraction(rest, 10n).above;
  if (rest !== 1n) return `${above}/${below}`;
  if (places === 0) return `${above}`;
  const size = above < 0n ? -above : above;
  const digits = `${(size * 10n ** BigInt(places)) / below}`.padStart(places + 1, "0");
  return `${above < 0n ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/**
 * A value to show, even if both parts are too large for a Number.
 * @type {(value: Fraction) => number}
 */
export function approximate({ above, below }) {
  const shift = Math.max(0, `${below}`.length - `${above}`.length + 20);
  return Number(`${(above * 10n ** BigInt(shift)) / below}e-${shift}`);
}

/** @type {(value: number, digits: number) => string} */
export const roughly = (value, digits) => `≈${Number(value.toPrecision(digits))}`;

/**
 * Exact if that is short, else rounded and marked so.
 * @type {(value: Fraction) => string}
 */
export function briefly(value) {
  const text = exactly(value);
  return text.length <= (text.includes(".") ? 6 : 8) ? text : roughly(approximate(value), 4);
}

/** @type {(number: bigint | number, one: string, many?: string) => string} */
export const counted = (number, one, many = `${one}s`) =>
  `${number.toLocaleString("en")} ${Number(number) === 1 ? one : many}`;
