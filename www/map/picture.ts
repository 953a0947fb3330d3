/** A still map of a route, for paper and phones: the whole way, and close-ups of its stops. It needs no Leaflet. */

import { pairsOf } from "../../js/api/roads/places.ts";
import { OPEN_STREET_MAP } from "../../js/api/tiles.ts";
import type { Field, Problem, Route } from "../../js/api/types.ts";
import { fieldsById, onePerPlace } from "../state/lookup.ts";
import { boxOf, closeUps, cornersOf, LEAST_OUTLINE_PX, placesOf, viewOf } from "./close-ups.ts";
import { routeColour } from "./colours.ts";
import { circle, drawNumbers, labeller, type Pen, penFor, trace } from "./marks.ts";
import { paintBoundary, paintRoutes, paintScale } from "./paint.ts";
import { needsCredit, routeLocations, type Scene } from "./scene.ts";
import { type Point, projectionOf, Viewport } from "./viewport.ts";

const PRINT_DENSITY = 2;
const INKS = { paper: "#fff", text: "#1c2620", muted: "#58655d", font: "system-ui, sans-serif" };
const [NEIGHBOUR, RULE] = ["#b4bcb6", "#8a938d"];
const NUMBER_PX = 19;
/** A narrower picture has its panels below each other. */
const LEAST_WIDTH_FOR_COLUMNS = 540;

interface Subject extends Scene {
  route: Route;
  /** All fields of the problem. Those around the stops help to know them. */
  neighbours: Field[];
}

/** Several orders on one field have one outline. */
export const outlinesOf = (problem: Problem) =>
  onePerPlace(
    problem,
    problem.fields.filter(({ boundary }) => boundary),
  );

const letterOf = (index: number) => String.fromCharCode(65 + index);

/** The corner and the size of each panel. The first shows the whole way. */
function layOut([width, height]: Point, closeUpCount: number): { at: Point; size: Point }[] {
  const isWide = width >= LEAST_WIDTH_FOR_COLUMNS;
  if (isWide && closeUpCount === 1) {
    const third = Math.round(width / 3);
    return [
      { at: [0, 0], size: [third, height] },
      { at: [third, 0], size: [width - third, height] },
    ];
  }
  const columns = !isWide || closeUpCount === 0 ? 1 : closeUpCount === 3 ? 2 : 3;
  const size: Point = [
    Math.floor(width / columns),
    closeUpCount === 0 ? height : closeUpCount > 5 ? 170 : 210,
  ];
  return Array.from({ length: closeUpCount + 1 }, (_, index) => ({
    at: [(index % columns) * size[0], Math.floor(index / columns) * size[1]],
    size,
  }));
}

/** Draws each number at its place, or beside it on a thread where it would hide another or a spot of `taken`. */
function spreadNumbers(pen: Pen, view: Viewport, places: Map<number, Point>, taken: Point[], colour: string) {
  const isFree = ([x, y]: Point) =>
    view.shows([x, y], -NUMBER_PX / 2) &&
    taken.every((other) => Math.hypot(other[0] - x, other[1] - y) >= NUMBER_PX);
  const spots = [...places].map(([number, at]) => {
    let spot = at;
    // Outwards on a spiral, by the golden angle.
    for (let step = 1; step < 400 && !isFree(spot); step++) {
      const reach = NUMBER_PX * (1 + step / 30);
      spot = [at[0] + reach * Math.cos(2.4 * step), at[1] - reach * Math.sin(2.4 * step)];
    }
    taken.push(spot);
    Object.assign(pen.context, { strokeStyle: INKS.text, lineWidth: 0.8 });
    pen.context.beginPath();
    trace(pen.context, [at, spot]);
    pen.context.stroke();
    circle(pen, at, 1.8, INKS.text);
    return { number, spot };
  });
  for (const { number, spot } of spots) drawNumbers(pen, spot, [number], colour);
}

/** The stops of `numbered` get their numbers, and any others a dot. */
function drawPanel(subject: Subject, view: Viewport, numbered: Field[]) {
  const { problem, route, neighbours } = subject;
  const pen = penFor(document.createElement("canvas"), [view.width, view.height], INKS, PRINT_DENSITY);
  subject.background?.paint(pen, view);
  const colour = routeColour(problem, route);
  for (const field of numbered.length > 0 ? neighbours : []) {
    if (field.boundary && view.shows(view.toPixel(field.location), 400))
      paintBoundary(pen, view, field, NEIGHBOUR);
  }
  for (const field of outlinesOf(problem)) paintBoundary(pen, view, field, colour, 1.5);
  const smallOutlines = numbered.filter((field) => {
    const [left, top, right, bottom] = boxOf(view, cornersOf(field));
    return left < right && Math.min(right - left, bottom - top) < LEAST_OUTLINE_PX;
  });
  const spots = new Set(numbered.map(({ location }) => `${view.toPixel(location)}`));
  const places = new Map<number, Point>();
  paintRoutes(pen, view, subject, [route], true, (_, at, numbers) => {
    if (spots.has(`${at}`)) for (const number of numbers) places.set(number, at);
    else circle(pen, at, 2.5, colour);
  });
  const uncovered = smallOutlines.map(({ location }) => view.toPixel(location));
  spreadNumbers(pen, view, places, uncovered, colour);
  return pen;
}

function markCloseUps(pen: Pen, view: Viewport, groups: Field[][]) {
  const label = labeller(pen);
  for (const [index, group] of groups.entries()) {
    const [left, top, right, bottom] = boxOf(view, placesOf(group));
    Object.assign(pen.context, { strokeStyle: INKS.text, lineWidth: 1 });
    pen.context.strokeRect(left - 4, top - 4, right - left + 8, bottom - top + 8);
    label(letterOf(index), [(left + right) / 2, top], -20, true);
  }
}

export function drawPicture(subject: Subject, size: Point) {
  const { problem, route } = subject;
  const projection = projectionOf(problem);
  const stops = onePerPlace(
    problem,
    route.stops.flatMap(({ field }) => fieldsById(problem).get(field) ?? []),
  );
  const spots = routeLocations(subject, route);
  const places = [
    ...spots,
    ...pairsOf(spots).flatMap((pair) => subject.legs?.(...pair) ?? []),
    ...placesOf(stops),
  ];
  const wholeIn = (room: Point) => Viewport.around(projection, places, room, 36);
  const groups = closeUps(wholeIn(size), stops, (count) => layOut(size, count).at(-1)?.size ?? size);
  const panels = layOut(size, groups.length);
  const height = Math.max(...panels.map((panel) => panel.at[1] + panel.size[1]));

  const { context } = penFor(document.createElement("canvas"), [size[0], height], INKS, PRINT_DENSITY);
  Object.assign(context, { fillStyle: INKS.paper, strokeStyle: RULE, lineWidth: 0.5 });
  context.fillRect(0, 0, size[0], height);
  for (const [index, panel] of panels.entries()) {
    const group = groups[index - 1];
    const view = group ? viewOf(projection, group, panel.size) : wholeIn(panel.size);
    const pen = drawPanel(subject, view, group ?? stops.filter((stop) => !groups.flat().includes(stop)));
    if (group) labeller(pen)(letterOf(index - 1), [11, 4], 0, true);
    else markCloseUps(pen, view, groups);
    paintScale(
      pen,
      view,
      index === panels.length - 1 && needsCredit(subject) ? OPEN_STREET_MAP.attribution : "",
    );
    context.drawImage(pen.context.canvas, ...panel.at, ...panel.size);
    if (groups.length > 0) context.strokeRect(...panel.at, ...panel.size);
  }
  return context.canvas;
}
