// Words such as v^2_1_3, which are set as mathematics. `../symbol.rs` has the same rule.

import { html, svg } from "./dom.js";

/** @typedef {{ letter: string, upper: string, lower: string }} Symbol */

const INDEX = "(?:\\d+|[A-Za-z])";
const SYMBOL = new RegExp(`(?<=^| )([A-Za-z](?=[_^])(?:\\^${INDEX})?(?:_${INDEX})*)(?=[,.:;]?(?: |$))`);
/** The size of an index, as a share of the letter's. */
const INDEX_SIZE = 0.75;

const ruler = document.createElement("canvas").getContext("2d");

/**
 * A text, parted into its symbols and what lies between them.
 * @type {(text: string) => (Symbol | string)[]}
 */
function spans(text) {
  const parsed = text.split(SYMBOL).map((part, i) => {
    if (i % 2 === 0) return part;
    const [head, ...lower] = part.split("_");
    return { letter: head[0], upper: head.slice(2), lower: lower.join(",") };
  });
  return parsed.filter((span) => span !== "");
}

/** @type {(text: string, size: number) => number} */
function measure(text, size) {
  if (!ruler) return text.length * size;
  ruler.font = `${size}px Helvetica, Arial, sans-serif`;
  return ruler.measureText(text).width;
}

/**
 * The width and the height of a text in a picture.
 * @type {(text: string, size: number) => [number, number]}
 */
export function extentOf(text, size) {
  const parts = spans(text);
  const widths = parts.map((span) => {
    if (typeof span === "string") return measure(span, size);
    return measure(span.letter, size) + Math.max(measure(span.upper, size), measure(span.lower, size)) * INDEX_SIZE;
  });
  const hasSymbol = parts.some((span) => typeof span !== "string");
  return [widths.reduce((a, b) => a + b, 0), size * (hasSymbol ? 1.7 : 1.2)];
}

/** @type {(text: string) => (Element | string)[]} */
export const inHtml = (text) =>
  spans(text).map((span) => {
    if (typeof span === "string") return span;
    const indices = html("span", {}, html("sup", {}, span.upper), html("sub", {}, span.lower));
    return html("span", { class: "symbol" }, html("i", {}, span.letter), indices);
  });

/** @type {(text: string, size: number) => (Element | string)[]} */
export function inSvg(text, size) {
  // A shift lasts, so each span's is relative to the one before.
  let height = 0;
  /** @type {(content: string, newHeight: number, attributes: Record<string, string | number>) => Element} */
  const tspan = (content, newHeight, attributes) => {
    const dy = (newHeight - height) * size;
    height = newHeight;
    return svg("tspan", { dy, ...attributes }, content);
  };
  const small = size * INDEX_SIZE;
  return spans(text).flatMap((span) => {
    if (typeof span === "string") return [height ? tspan(span, 0, {}) : span];
    // The longer index goes last, so that what follows starts behind both.
    const indices = [{ index: span.upper, drop: -0.42 }, { index: span.lower, drop: 0.3 }]
      .filter(({ index }) => index)
      .sort((a, b) => a.index.length - b.index.length);
    return [
      tspan(span.letter, 0, { "font-style": "italic" }),
      ...indices.map(({ index, drop }, i) => tspan(index, drop, { dx: i ? -measure(indices[0].index, small) : 0, "font-size": small })),
    ];
  });
}
