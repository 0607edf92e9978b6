// Cost, MST and potential over time. The potential can dwarf the others, so it has a panel of its own.

import { byId, svg } from "./dom.js";
import { approximate, parse } from "./exact.js";

/** @import { Model } from "./model.js" */
/** @typedef {{ name: string, style: string, values: number[] }} Series */

const [LEFT, RIGHT, TOP, BOTTOM] = [56, 18, 20, 20];

export class Chart {
  index = 0;
  cursor = svg("path", { class: "cursor" });
  /** @type {{ left: number, span: number, floor: number }[]} */
  boxes = [];

  /**
   * @param {Model} model
   * @param {(index: number) => void} seek
   */
  constructor(model, seek) {
    const { frames, msts } = model.data;
    const spanning = msts.map((mst) => approximate(parse(mst)));
    this.model = model;
    this.element = byId("chart", SVGSVGElement);
    /** @type {Series[][]} */
    this.panels = [
      [
        { name: "cost", style: "cost", values: frames.map((frame) => approximate(parse(frame.cost))) },
        { name: "MST", style: "mst", values: frames.map((frame) => spanning[frame.revealed - 1]) },
      ],
      [{ name: "potential", style: "potential", values: frames.map((frame) => frame.potential) }],
    ];
    let panel = 0;
    const follow = (/** @type {PointerEvent} */ event) => {
      if (!this.element.hasPointerCapture(event.pointerId)) return;
      const { left, span } = this.boxes[panel];
      seek(Math.round(((event.clientX - this.element.getBoundingClientRect().x - left) / span) * model.last));
    };
    this.element.addEventListener("pointerdown", (event) => {
      const { x, width } = this.element.getBoundingClientRect();
      panel = event.clientX - x < width / 2 ? 0 : 1;
      this.element.setPointerCapture(event.pointerId);
      follow(event);
    });
    this.element.addEventListener("pointermove", follow);
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  draw() {
    const { width, height } = this.element.getBoundingClientRect();
    this.boxes = [0, 1].map((i) => ({ left: (i * width) / 2 + LEFT, span: width / 2 - LEFT - RIGHT, floor: height - BOTTOM }));
    this.element.replaceChildren(...this.panels.flatMap((_, i) => this.panel(i)), this.cursor);
    this.point(this.index);
  }

  /** @type {(panel: number, index: number) => number} */
  x(panel, index) {
    return this.boxes[panel].left + (this.boxes[panel].span * index) / (this.model.last || 1);
  }

  /** @param {number} panel */
  panel(panel) {
    const { model } = this;
    const { left, span, floor } = this.boxes[panel];
    const most = this.panels[panel].flatMap((series) => series.values).reduce((a, b) => Math.max(a, b)) || 1;
    const power = 10 ** Math.floor(Math.log10(most));
    const top = power * ([1, 1.5, 2, 3, 4, 5, 6, 8].find((step) => step * power >= most) ?? 10);
    const y = (/** @type {number} */ value) => (floor - ((floor - TOP) * value) / top).toFixed(1);
    /** @type {(content: string, x: number, y: number | string, anchor: string) => Element} */
    const text = (content, x, y, anchor) => svg("text", { x, y, dy: "0.35em", "text-anchor": anchor, class: "faint" }, content);
    const notation = top < 1e-3 || top >= 1e15 ? "scientific" : "compact";
    const grid = [0, top / 2, top].flatMap((value) => [
      svg("path", { class: "grid", d: `M${left},${y(value)}h${span}` }),
      text(value.toLocaleString("en", { notation, maximumSignificantDigits: 3 }), left - 8, y(value), "end"),
    ]);
    const lines = this.panels[panel].flatMap(({ name, style, values }, i) => {
      const steps = values.map((value, index) => `H${this.x(panel, index).toFixed(1)}V${y(value)}`);
      return [
        svg("path", { class: style, d: `M${left},${y(values[0])}${steps.join("")}M${left + 70 * i},8h18` }),
        text(name, left + 70 * i + 24, 8, "start"),
      ];
    });
    const moves = model.data.frames.flatMap((frame, index) => (frame.kind === "move" ? [Math.round(this.x(panel, index))] : []));
    const ticks = [...new Set(moves)].map((x) => `M${x},${floor + 3}v5`);
    const flags = model.data.findings.map(({ line }) => `M${this.x(panel, model.frameOf(line))},${floor}l6,11h-12z`);
    const marks = [svg("path", { class: "moves", d: ticks.join("") }), svg("path", { class: "arrow", d: flags.join("") })];
    const meaning = [ticks.length ? "ı move" : "", flags.length ? "▲ finding" : ""].join("\u2003");
    return [...grid, ...lines, ...marks, text(panel ? meaning : "", left + span, 8, "end")];
  }

  /** @param {number} index */
  point(index) {
    this.index = index;
    this.cursor.setAttribute("d", this.boxes.map(({ floor }, panel) => `M${this.x(panel, index)},${TOP}V${floor}`).join(""));
  }
}
