/** The map's symbols. Each state of a field has its own shape, so that none depends on colour alone. */

import type { Mark } from "./scene.ts";
import type { Point } from "./viewport.ts";

export interface Inks {
  paper: string;
  text: string;
  muted: string;
  font: string;
}

/** A canvas, and the theme to draw on it with. */
export interface Pen {
  context: CanvasRenderingContext2D;
  inks: Inks;
}

const STATION = "#1673a6";
const LATE = "#e8930c";
const UNSERVED = "#e0352b";

/** Sizes a canvas for sharp lines, and clears it. */
export function penFor(
  canvas: HTMLCanvasElement,
  [width, height]: Point,
  inks: Inks,
  density = devicePixelRatio,
): Pen {
  const [across, down] = [Math.round(width * density), Math.round(height * density)];
  if (canvas.width !== across || canvas.height !== down)
    Object.assign(canvas, { width: across, height: down });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.setTransform(density, 0, 0, density, 0, 0);
  context.clearRect(0, 0, width + 1, height + 1);
  context.lineJoin = "round";
  context.textBaseline = "middle";
  return { context, inks };
}

export function trace(context: CanvasRenderingContext2D, points: Point[]) {
  for (const [index, point] of points.entries()) {
    if (index === 0) context.moveTo(point[0], point[1]);
    else context.lineTo(point[0], point[1]);
  }
}

/** Starts a path of `corners`, given as x, y pairs in units of `size` around a point. */
function shape(context: CanvasRenderingContext2D, [x, y]: Point, size: number, corners: Point[]) {
  context.beginPath();
  trace(
    context,
    corners.map(([dx, dy]) => [x + dx * size, y + dy * size]),
  );
}

function outline(context: CanvasRenderingContext2D, colour: string, width: number) {
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.stroke();
}

function fill(context: CanvasRenderingContext2D, colour: string) {
  context.fillStyle = colour;
  context.fill();
}

export function circle(
  { context }: Pen,
  [x, y]: Point,
  radius: number,
  inside?: string,
  edge?: string,
  width = 1.5,
) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  if (inside) fill(context, inside);
  if (edge) outline(context, edge, width);
}

export function drawField(pen: Pen, at: Point, mark: Mark, colour: string, radius: number) {
  const { context, inks } = pen;
  const warning = Math.max(radius * 1.6, 3.5);
  if (mark === "late") {
    shape(context, at, warning, [
      [0, -1.1],
      [1.05, 0.75],
      [-1.05, 0.75],
      [0, -1.1],
    ]);
    fill(context, LATE);
    outline(context, inks.text, 1);
  } else if (mark === "unserved") {
    shape(context, at, warning * 0.75, [
      [-1, -1],
      [1, 1],
      [0, 0],
      [1, -1],
      [-1, 1],
    ]);
    if (radius > 2) outline(context, inks.paper, warning * 0.45 + 2.5);
    outline(context, UNSERVED, warning * 0.45);
  } else if (radius < 2.5) {
    // Thousands of rectangles are drawn many times faster than circles.
    context.fillStyle = mark === "served" ? colour : inks.muted;
    context.fillRect(at[0] - radius, at[1] - radius, 2 * radius, 2 * radius);
  } else if (mark === "done") {
    circle(pen, at, radius + 1.5, inks.muted);
    shape(context, at, radius * 0.7, [
      [-0.9, 0],
      [-0.25, 0.7],
      [0.9, -0.7],
    ]);
    outline(context, inks.paper, 1.6);
  } else if (mark === "declined") {
    circle(pen, at, radius, inks.paper, inks.muted, 1.3);
    shape(context, at, radius * 0.55, [
      [-1, 0],
      [1, 0],
    ]);
    outline(context, inks.muted, 1.5);
  } else if (mark === "idle") circle(pen, at, radius * 0.7, inks.paper, inks.muted, 1);
  else circle(pen, at, radius, colour, radius > 3.5 ? inks.paper : undefined);
}

/** A field in pieces: a slice for each, as large as its share. A slice with no colour is of a day not shown. */
export function drawPieces(
  pen: Pen,
  [x, y]: Point,
  slices: { share: number; colour?: string }[],
  radius: number,
) {
  const { context, inks } = pen;
  circle(pen, [x, y], radius, inks.paper, inks.muted, 1);
  let angle = -Math.PI / 2;
  for (const { share, colour } of slices) {
    const from = angle;
    angle += 2 * Math.PI * share;
    if (!colour) continue;
    context.beginPath();
    context.moveTo(x, y);
    context.arc(x, y, radius, from, angle);
    context.closePath();
    fill(context, colour);
    outline(context, inks.paper, slices.length > 8 ? 0.4 : 1);
  }
}

/** A crescent. */
export function drawNight({ context, inks }: Pen, [x, y]: Point, radius: number) {
  context.beginPath();
  context.arc(x, y, radius, 0.1 * Math.PI, 1.4 * Math.PI);
  context.arc(x + radius / 2, y - radius / 2, radius * 0.926, 1.162 * Math.PI, 0.338 * Math.PI, true);
  outline(context, inks.paper, 2.5);
  fill(context, inks.text);
}

/** The two bars of a pause, on a disc. */
export function drawBreak(pen: Pen, [x, y]: Point) {
  circle(pen, [x, y], 6, pen.inks.paper, pen.inks.text, 1);
  pen.context.fillStyle = pen.inks.text;
  for (const left of [-2.6, 0.8]) pen.context.fillRect(x + left, y - 3, 1.8, 6);
}

/** A barn on a rounded square. */
export function drawCenter({ context, inks }: Pen, at: Point, colour: string, size: number) {
  context.beginPath();
  // Old phones have no `roundRect`.
  for (const quarter of [0, 1, 2, 3]) {
    const [angle, reach] = [(quarter * Math.PI) / 2, size * 0.6 * Math.SQRT2];
    const [x, y] = [Math.cos(angle + Math.PI / 4), Math.sin(angle + Math.PI / 4)];
    context.arc(at[0] + x * reach, at[1] + y * reach, size * 0.4, angle, angle + Math.PI / 2);
  }
  context.closePath();
  fill(context, colour);
  outline(context, inks.paper, size / 5);
  const barn: Point[] = [
    [0, -6],
    [5.5, -1.5],
    [5.5, 5],
    [1.8, 5],
    [1.8, 1],
    [-1.8, 1],
    [-1.8, 5],
    [-5.5, 5],
    [-5.5, -1.5],
  ];
  shape(context, at, size / 10, barn);
  fill(context, "#fff");
}

function drop(context: CanvasRenderingContext2D, [x, y]: Point, size: number, colour: string) {
  context.beginPath();
  context.arc(x, y + 0.3 * size, 0.7 * size, -0.18 * Math.PI, 1.18 * Math.PI);
  context.lineTo(x, y - size);
  context.closePath();
  fill(context, colour);
}

/** A drop. It is hollow, or it would look like a field. */
export function drawRefill({ context, inks }: Pen, at: Point, size: number, colour: string) {
  drop(context, at, size, inks.paper);
  outline(context, colour, size / 4);
}

/** A drop on a hexagon. */
export function drawStation(pen: Pen, at: Point, size: number) {
  const corner = (turn: number): Point => [Math.sin((turn * Math.PI) / 3), Math.cos((turn * Math.PI) / 3)];
  shape(pen.context, at, size * 1.1, [0, 1, 2, 3, 4, 5].map(corner));
  pen.context.closePath();
  fill(pen.context, STATION);
  outline(pen.context, pen.inks.paper, size / 5);
  drop(pen.context, at, size * 0.6, "#fff");
}

/** Several orders on one field: `drawInside` in a ring. */
export function drawOrders(pen: Pen, at: Point, radius: number, drawInside: () => void) {
  circle(pen, at, radius * 1.55, pen.inks.paper, pen.inks.text, radius / 5.5);
  drawInside();
}

/** An arrowhead halfway along a line, if there is room for one. */
export function drawArrow({ context }: Pen, line: Point[], colour: string, size: number) {
  const [start, end] = [line[0], line.at(-1)] as [Point, Point];
  if (Math.hypot(end[0] - start[0], end[1] - start[1]) < size * 7) return;
  const half = Math.floor(line.length / 2);
  const [[ax, ay], [bx, by]] = [line[half - 1], line[half]] as [Point, Point];
  const angle = Math.atan2(by - ay, bx - ax);
  const corner = (turn: number): Point => [Math.cos(angle + turn), Math.sin(angle + turn)];
  shape(context, [(ax + bx) / 2, (ay + by) / 2], size, [corner(0), corner(2.4), corner(-2.4)]);
  fill(context, colour);
}

/** Rising numbers as `2–4, 7`. */
function ranges(numbers: number[]) {
  const firsts = numbers.filter((number, at) => numbers[at - 1] !== number - 1);
  const lasts = numbers.filter((number, at) => numbers[at + 1] !== number + 1);
  return firsts.map((first, at) => (first === lasts[at] ? first : `${first}–${lasts[at]}`)).join(", ");
}

/** The numbers of the stops at one place, on a disc that is as wide as they need. */
export function drawNumbers({ context, inks }: Pen, [x, y]: Point, numbers: number[], colour: string) {
  Object.assign(context, { font: `700 11px ${inks.font}`, textAlign: "center" });
  const text = ranges(numbers);
  const half = numbers.length > 1 ? context.measureText(text).width / 2 - 4 : 0;
  context.beginPath();
  context.arc(x - half, y, 9, Math.PI / 2, -Math.PI / 2);
  context.arc(x + half, y, 9, -Math.PI / 2, Math.PI / 2);
  context.closePath();
  fill(context, colour);
  outline(context, inks.paper, 1.5);
  context.fillStyle = "#fff";
  context.fillText(text, x, y + 0.5);
}

/** Returns a function that writes a label under a point, unless it would cover an earlier one. */
export function labeller({ context, inks }: Pen) {
  const taken: { x: number; y: number; half: number }[] = [];
  return (name: string, [x, top]: Point, gap: number, bold = false) => {
    const text = name.length > 24 ? `${name.slice(0, 23)}…` : name;
    Object.assign(context, { font: `${bold ? "600 12px" : "11px"} ${inks.font}`, textAlign: "center" });
    const [y, half] = [top + gap + 8, context.measureText(text).width / 2 + 2];
    if (taken.some((other) => Math.abs(other.y - y) < 14 && Math.abs(other.x - x) < other.half + half))
      return;
    taken.push({ x, y, half });
    Object.assign(context, { strokeStyle: inks.paper, lineWidth: 3, fillStyle: inks.text });
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
  };
}
