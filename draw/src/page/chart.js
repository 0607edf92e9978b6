// Cost, MST and potential over time. The potential can dwarf the others, so it has a panel of its own.

import { byId, svg } from "./dom.js";
import { approximate, parse } from "./exact.js";
import { flag } from "./shapes.js";

/** @import { Model } from "./model.js" */
/** @typedef {{ style: string, values: number[] }} Series */

const [LEFT, RIGHT, TOP, BOTTOM] = [56, 18, 28, 30];
const TITLES = ["cost and MST", "potential"];

export class Chart {
  index = 0;
  cursor = svg("path", { class: "cursor" });
  /** @type {{ left: number, span: number, ceiling: number, floor: number }[]} */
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
        { style: "cost", values: frames.map((frame) => approximate(parse(frame.cost))) },
        { style: "mst", values: frames.map((frame) => spanning[frame.revealed - 1]) },
      ],
      [{ style: "potential", values: frames.map((frame) => frame.potential) }],
    ];
    let panel = 0;
    const follow = (/** @type {PointerEvent} */ event) => {
      if (!this.element.hasPointerCapture(event.pointerId)) return;
      const { left, span } = this.boxes[panel];
      seek(Math.round(((event.clientX - this.element.getBoundingClientRect().x - left) / span) * model.last));
    };
    this.element.addEventListener("pointerdown", (event) => {
      panel = event.clientX - this.element.getBoundingClientRect().x < this.boxes[1].left - LEFT ? 0 : 1;
      this.element.setPointerCapture(event.pointerId);
      follow(event);
    });
    this.element.addEventListener("pointermove", follow);
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  draw() {
    const { width, height } = this.element.getBoundingClientRect();
    // On a phone the panels stand one above the other.
    const isStacked = width < 2 * height;
    const [across, down] = isStacked ? [width, height / 2] : [width / 2, height];
    this.boxes = [0, 1].map((i) => {
      const [x, y] = isStacked ? [0, i * down] : [i * across, 0];
      return { left: x + LEFT, span: across - LEFT - RIGHT, ceiling: y + TOP, floor: y + down - BOTTOM };
    });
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
    const { left, span, ceiling, floor } = this.boxes[panel];
    const most = this.panels[panel].flatMap((series) => series.values).reduce((a, b) => Math.max(a, b)) || 1;
    const power = 10 ** Math.floor(Math.log10(most));
    const top = power * ([1, 1.5, 2, 3, 4, 5, 6, 8].find((step) => step * power >= most) ?? 10);
    const y = (/** @type {number} */ value) => (floor - ((floor - ceiling) * value) / top).toFixed(1);
    /** @type {(content: string, x: number, y: number | string, anchor: string) => Element} */
    const text = (content, x, y, anchor) => svg("text", { x, y, dy: "0.35em", "text-anchor": anchor, class: "faint" }, content);
    const notation = top < 1e-3 || top >= 1e15 ? "scientific" : "compact";
    const grid = [0, top / 2, top].flatMap((value) => [
      svg("path", { class: "grid", d: `M${left},${y(value)}h${span}` }),
      text(value.toLocaleString("en", { notation, maximumSignificantDigits: 3 }), left - 8, y(value), "end"),
    ]);
    const lines = this.panels[panel].map(({ style, values }) => {
      const steps = values.map((value, index) => `H${this.x(panel, index).toFixed(1)}V${y(value)}`);
      return svg("path", { class: style, d: `M${left},${y(values[0])}${steps.join("")}` });
    });
    const moves = model.data.frames.flatMap((frame, index) => (frame.kind === "move" ? [Math.round(this.x(panel, index))] : []));
    const ticks = [...new Set(moves)].map((x) => `M${x},${floor + 3}v5`);
    const flags = model.data.findings.map(({ line }) => flag([this.x(panel, model.frameOf(line)), floor]));
    const marks = [svg("path", { class: "moves", d: ticks.join("") }), svg("path", { class: "finding", d: flags.join("") })];
    const titles = [
      text(TITLES[panel], left - LEFT + 16, ceiling - 18, "start"),
      text("0", left, floor + 19, "middle"),
      text("frame", left + span / 2, floor + 19, "middle"),
      text(model.last.toLocaleString("en"), left + span + 4, floor + 19, "end"),
    ];
    return [...grid, ...lines, ...marks, ...titles];
  }

  /** @param {number} index */
  point(index) {
    this.index = index;
    this.cursor.setAttribute("d", this.boxes.map(({ ceiling, floor }, panel) => `M${this.x(panel, index)},${ceiling}V${floor}`).join(""));
  }
}
