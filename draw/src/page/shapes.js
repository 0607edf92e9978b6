// The outlines of vertices, edges and cuts, as SVG path data.

/** @import { Pair } from "./model.js" */

/** @type {(p: Pair) => string} */
const xy = ([x, y]) => `${Math.round(x * 10) / 10},${Math.round(y * 10) / 10}`;

/** @type {(centre: Pair, r: number) => string} */
export const disc = ([x, y], r) => `M${xy([x - r, y])}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0z`;

/** @type {(centre: Pair, r: number) => string} */
export const square = ([x, y], r) => `M${xy([x - r, y - r])}h${2 * r}v${2 * r}h${-2 * r}z`;

/**
 * The point beside the middle of an edge, by `bend` times its length.
 * @type {(from: Pair, to: Pair, bend: number) => Pair}
 */
export const beside = ([x, y], [u, v], bend) => [(x + u) / 2 - (v - y) * bend, (y + v) / 2 + (u - x) * bend];

/** @type {(from: Pair, to: Pair, bend: number) => string} */
export const curve = (from, to, bend) => `M${xy(from)}${bend ? `Q${xy(beside(from, to, bend))} ` : "L"}${xy(to)}`;

/**
 * The point at a share of the way along an edge.
 * @type {(from: Pair, to: Pair, bend: number, t: number) => Pair}
 */
export function along([x, y], [u, v], bend, t) {
  const aside = 2 * t * (1 - t) * bend;
  return [x + (u - x) * t - (v - y) * aside, y + (v - y) * t + (u - x) * aside];
}

/** @type {(tip: Pair) => string} */
export const flag = (tip) => `M${xy(tip)}l5,10h-10z`;

/**
 * An arrowhead that points from `from` to `to`, and stops `gap` short of it.
 * @type {(from: Pair, to: Pair, gap: number, size: number) => string}
 */
export function arrowhead(from, to, gap, size) {
  const angle = Math.atan2(from[1] - to[1], from[0] - to[0]);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  /** @type {(back: number, aside: number) => string} */
  const corner = (back, aside) => xy([to[0] + cos * back - sin * aside, to[1] + sin * back + cos * aside]);
  return `M${corner(gap, 0)}L${corner(gap + 1.8 * size, 0.8 * size)} ${corner(gap + 1.8 * size, -0.8 * size)}z`;
}

/**
 * One side of the convex hull of sorted points, without its last corner.
 * @param {Pair[]} points
 */
function chain(points) {
  /** @type {Pair[]} */
  const corners = [];
  for (const [x, y] of points) {
    while (corners.length > 1) {
      const [[a, b], [c, d]] = corners.slice(-2);
      if ((c - a) * (y - b) > (d - b) * (x - a)) break;
      corners.pop();
    }
    corners.push([x, y]);
  }
  return corners.slice(0, -1);
}

/**
 * A rounded convex outline that keeps `margin` from the points.
 * @type {(points: Pair[], margin: number) => string}
 */
export function outline(points, margin) {
  const sorted = [...points].sort((p, q) => p[0] - q[0] || p[1] - q[1]);
  const hull = [...chain(sorted), ...chain(sorted.reverse())];
  if (hull.every((p) => xy(p) === xy(points[0]))) return disc(points[0], margin);
  const sides = hull.map((p, i) => {
    const q = hull[(i + 1) % hull.length];
    const scale = margin / Math.hypot(q[0] - p[0], q[1] - p[1]);
    return [p, q].map(([x, y]) => xy([x + (q[1] - p[1]) * scale, y - (q[0] - p[0]) * scale]));
  });
  const turns = sides.map((side, i) => `L${side[1]}A${margin},${margin} 0 0 1 ${sides[(i + 1) % sides.length][0]}`);
  return `M${sides[0][0]}${turns.join("")}z`;
}
