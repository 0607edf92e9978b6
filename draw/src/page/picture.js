// The picture of one state. Shapes that look alike share one path, so thousands of vertices make few elements.

import { byId, fill, html, svg } from "./dom.js";
import { briefly, counted } from "./exact.js";
import { arrowhead, beside, clearOf, curve, disc, outline, square } from "./shapes.js";

/** @import { Cut, Edge, Model, Pair, State } from "./model.js" */

/**
 * @typedef {object} View
 * @property {State} state
 * @property {State} before
 * @property {Cut[]} cuts
 * @property {number | undefined} chosen
 * @property {boolean} showsNames
 */

/** The room round the layout, for names and cuts. */
const MARGIN = [70, 36];

export class Picture {
  /** @type {View | undefined} */
  view;
  /** @type {Pair[]} Where each vertex was last drawn. */
  places = [];
  zoom = 1;
  /** @type {Pair} */
  pan = [0, 0];
  /** The picture's units to a pixel of the screen; above 1 where the screen is too small for the layout. */
  shrink = 1;

  /**
   * @param {Model} model
   * @param {(v: number | undefined) => void} choose
   */
  constructor(model, choose) {
    this.model = model;
    this.element = byId("picture", SVGSVGElement);
    this.extent = [0, 1].map((axis) => {
      const values = model.data.geometry.vertices.map((vertex) => vertex.at[axis]);
      const [low, high] = [Math.min(...values), Math.max(...values)];
      return { middle: (low + high) / 2, size: high - low };
    });
    this.listen(choose);
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  /** @param {(v: number | undefined) => void} choose */
  listen(choose) {
    let travel = 0;
    this.element.addEventListener("pointerdown", (event) => {
      travel = 0;
      this.element.setPointerCapture(event.pointerId);
    });
    this.element.addEventListener("pointermove", (event) => {
      const v = this.vertexAt(event);
      this.element.classList.toggle("pointing", v !== undefined);
      byId("view", HTMLElement).title = v === undefined ? "" : this.model.names[v];
      if (!this.element.hasPointerCapture(event.pointerId)) return;
      travel += Math.hypot(event.movementX, event.movementY);
      this.pan = [this.pan[0] + event.movementX * this.shrink, this.pan[1] + event.movementY * this.shrink];
      this.draw();
    });
    this.element.addEventListener("click", (event) => {
      if (travel < 5) choose(this.vertexAt(event));
    });
    const wheel = (/** @type {WheelEvent} */ event) => {
      event.preventDefault();
      this.magnify(Math.exp(-event.deltaY / (event.deltaMode ? 15 : 400)), this.locate(event));
    };
    this.element.addEventListener("wheel", wheel, { passive: false });
  }

  /** @type {(event: MouseEvent) => Pair} */
  locate(event) {
    const { x, y, width, height } = this.element.getBoundingClientRect();
    return [(event.clientX - x - width / 2) * this.shrink, (event.clientY - y - height / 2) * this.shrink];
  }

  /** @param {MouseEvent} event */
  vertexAt(event) {
    const [x, y] = this.locate(event);
    const gaps = this.places.map((place) => Math.hypot(place[0] - x, place[1] - y));
    const least = Math.min(...gaps);
    return least < 16 * this.shrink ? gaps.indexOf(least) : undefined;
  }

  /** @type {(factor: number, fixed?: Pair) => void} */
  magnify(factor, [x, y] = [0, 0]) {
    const zoom = Math.min(Math.max(this.zoom * factor, 1), 200);
    const growth = zoom / this.zoom;
    this.pan = zoom === 1 ? [0, 0] : [x + (this.pan[0] - x) * growth, y + (this.pan[1] - y) * growth];
    this.zoom = zoom;
    this.draw();
  }

  /** @param {View | undefined} view */
  draw(view = this.view) {
    this.view = view;
    const box = this.element.getBoundingClientRect();
    if (!view || !box.width || !box.height) return;
    const { geometry } = this.model.data;
    const screen = [box.width, box.height];
    this.shrink = Math.max(1, ...this.extent.map(({ size }, axis) => (size + 2 * MARGIN[axis]) / screen[axis]));
    const [width, height] = screen.map((side) => side * this.shrink);
    const room = this.extent.map(({ size }, axis) => (screen[axis] * this.shrink - 2 * MARGIN[axis]) / (size || 1e-9));
    const scale = this.zoom * Math.max(1, Math.min(...room, 2));
    this.places = geometry.vertices.map(({ at }) => [
      (at[0] - this.extent[0].middle) * scale + this.pan[0],
      (at[1] - this.extent[1].middle) * scale + this.pan[1],
    ]);
    const radius = Math.round(Math.min(5.5, geometry.radius * Math.sqrt(scale)) * 10) / 10;
    const roles = this.roles(view.state);
    const isSeen = (/** @type {Pair} */ [x, y]) => Math.abs(x) < width / 2 + 100 && Math.abs(y) < height / 2 + 20;
    this.element.setAttribute("viewBox", `${-width / 2} ${-height / 2} ${width} ${height}`);
    this.element.replaceChildren(
      ...this.shapes(view, roles, radius),
      ...this.texts(view, roles, radius, scale, isSeen),
    );
  }

  /** @param {State} state */
  roles({ edges, agents }) {
    const traffic = agents.map(() => 0n);
    for (const { from, to, load } of edges.values()) {
      traffic[from] += load;
      traffic[to] += load;
    }
    return this.places.map((_, v) => {
      if (v === 0) return "root";
      if (!traffic[v]) return v < agents.length ? "outside" : "hidden";
      if (!agents[v]) return "passed";
      return traffic[v] === 1n ? "leaf" : "occupied";
    });
  }

  /** @type {(view: View, roles: string[], radius: number) => Element[]} */
  shapes({ state, before, cuts, chosen }, roles, radius) {
    const { places, model } = this;
    const [least, gain] = model.data.geometry.widths;
    /** @type {Map<string, string>} Path data by class and width, in the order of painting. */
    const paths = new Map();
    /** @type {(style: string, data: string, width?: number) => void} */
    const add = (style, data, width = 0) => {
      const key = `${style} ${Math.round(width * 5) / 5}`;
      paths.set(key, (paths.get(key) ?? "") + data);
    };
    const speck = Math.ceil(radius * 6) / 10;
    const line = (/** @type {Edge} */ edge) => curve(places[edge.from], places[edge.to], edge.bend);
    const thickness = (/** @type {Edge} */ edge) => least + gain * Math.log(Number(edge.load));

    for (let v = state.frame.shown; v < places.length; v++) add("hidden", disc(places[v], speck));
    for (const { members, chargers } of [...cuts].sort((a, b) => a.chargers.length - b.chargers.length)) {
      const points = members.map((v) => places[v]);
      if (chargers.length > 1) add("overcharged", outline(points, radius * 3.4));
      else add("cut", outline(points, radius * 2.2));
    }
    for (const [key, edge] of before.edges) if (!state.edges.has(key)) add("dropped", line(edge));
    if (chosen !== undefined) {
      for (const edge of model.routes(state, chosen).flatMap((route) => route.edges)) add("chosen", line(edge), radius * 2.6 + 2);
      add("chosen", disc(places[chosen], radius + 2), radius * 2.6 + 2);
    }
    for (const [key, edge] of state.edges) if (before.edges.has(key)) add("edge", line(edge), thickness(edge));
    for (const [key, edge] of state.edges) {
      if (before.edges.has(key)) continue;
      add("new", line(edge), Math.max(thickness(edge), 2));
      const [from, to] = [places[edge.from], places[edge.to]];
      add("arrow", arrowhead(beside(from, to, edge.bend), to, radius, radius * 0.7 + thickness(edge)));
    }
    for (let v = state.frame.shown - 1; v > 0; v--) {
      add(roles[v], disc(places[v], roles[v] === "outside" ? speck : radius), radius * 0.28);
    }
    add("root", square(places[0], Math.max(radius, 4) * 1.25));
    for (const { v } of before === state ? [] : state.frame.changes) add("changed", disc(places[v], radius + 3.5));
    return [...paths].map(([key, d]) => {
      const [style, width] = key.split(" ");
      return svg("path", { class: style, "stroke-width": width, d });
    });
  }

  /** @type {(view: View, roles: string[], radius: number, scale: number, isSeen: (p: Pair) => boolean) => Element[]} */
  texts({ state, chosen, showsNames }, roles, radius, scale, isSeen) {
    const { places, model } = this;
    const { vertices, showsLengths } = model.data.geometry;
    /** @type {Element[]} */
    const texts = [];
    /** @type {(content: string, at: Pair, anchor: string, style: string) => void} */
    const write = (content, [x, y], anchor, style) => {
      if (isSeen([x, y])) texts.push(svg("text", { x, y, dy: "0.35em", "text-anchor": anchor, class: style }, content));
    };
    for (const edge of showsLengths ? state.edges.values() : []) {
      const length = briefly(model.length(edge));
      const at = clearOf(places[edge.from], places[edge.to], edge.bend, [3 * length.length, 5], places);
      write(length, at, "middle", "length");
    }
    const changed = state.frame.changes.length <= 3 ? state.frame.changes.map((change) => change.v) : [];
    vertices.forEach(({ name, label }, v) => {
      const isSingledOut = v === chosen || (showsNames && changed.includes(v));
      if (!isSingledOut && !(showsNames && label && label[3] <= scale && roles[v] !== "hidden")) return;
      const [content, [x, y], anchor] = label ?? [name, [radius + 6, 0], "start"];
      // Offsets were chosen for the layout's radius, and vertices grow with the zoom.
      const stretch = (radius + 5) / (model.data.geometry.radius + 4.5);
      write(content, [places[v][0] + x * stretch, places[v][1] + y * stretch], anchor, roles[v] === "outside" ? "name faint" : "name");
    });
    return texts;
  }
}

/**
 * Fills in the key beneath the picture.
 * @param {number | null} unplaced If the places are the input's own, the number of vertices that it gives none.
 */
export function explain(unplaced) {
  const [dot, dash] = [disc([11, 8], 4.5), "M3,8h16"];
  const entries = [
    ["root", square([11, 8], 5), "root"],
    ["leaf", dot, "leaf"],
    ["occupied", dot, "has agents"],
    ["passed", dot, "only passed through"],
    ["outside", disc([11, 8], 3), "not in use"],
    ["edge", dash, "wider with more agents"],
    ["new", dash, "new"],
    ["dropped", dash, "dropped"],
    ["overcharged", disc([11, 8], 6), "overcharged cut"],
  ];
  const items = entries.map(([style, d, meaning]) =>
    html("li", {}, svg("svg", {}, svg("path", { class: style, d, "stroke-width": d === dash ? 3 : 1.4 })), ` ${meaning}`),
  );
  const guesses = unplaced ? `No coordinates for ${counted(unplaced, "vertex", "vertices")}: drawn amid neighbours.` : "";
  fill("key", ...items, html("li", {}, unplaced === null ? "Not to scale." : guesses));
}
