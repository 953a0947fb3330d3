/** Draws a scene on a canvas. Detail is dropped as the view fills up, which keeps 20,000 fields quick and legible. */

import { refillsOf } from "../../js/api/totals.ts";
import type { Center, Field, Route } from "../../js/api/types.ts";
import { fieldsById, isPlace, ordersOn } from "../state/lookup.ts";
import type { Target } from "../state/state.ts";
import { centerColour, routeColour } from "./colours.ts";
import { paintGate } from "./gates.ts";
import {
  circle,
  drawArrow,
  drawCenter,
  drawField,
  drawNumbers,
  drawStation,
  labeller,
  type Pen,
  trace,
} from "./marks.ts";
import { isWarning, labelOf, paintField } from "./paint-fields.ts";
import { paintRefills } from "./paint-refills.ts";
import { paintNights, paintPiecesAndBreaks } from "./paint-season.ts";
import {
  leadingOrder,
  locate,
  markOf,
  rings,
  routeLegs,
  routesOf,
  type Scene,
  shownRoutes,
} from "./scene.ts";
import type { Point, Viewport } from "./viewport.ts";

const MOST_LABELS = 45;
const MOST_EMPHASISED_ROUTES = 60;

/** How many fields, or legs, are drawn between two chances to pause. */
const BATCH = 500;

const hasBoundary = ({ boundary }: Field) => boundary !== undefined;

/** Draws in batches, so that the caller can spread a large scene over frames. Returns the fields' radius. */
export function* paintScene(pen: Pen, view: Viewport, scene: Scene): Generator<void, number> {
  const { problem } = scene;
  const held = scene.held?.isGate ? undefined : scene.held;
  // One order for each mark.
  const fields: [Field, Point][] = [];
  for (const field of problem.fields) {
    const orders = ordersOn(problem, field);
    if (field !== orders[0]) continue;
    const at = view.toPixel(
      held?.kind === "field" && held.ids.has(field.id) ? held.location : field.location,
    );
    if (view.shows(at, orders.some(hasBoundary) ? 400 : 10)) fields.push([leadingOrder(scene, orders), at]);
  }
  const spacing = Math.sqrt((view.width * view.height) / (fields.length + 1));
  const radius = Math.max(1, Math.min(5.5, 0.6 + spacing / 11));
  const colourOf = (route?: Route) => (route ? routeColour(problem, route) : pen.inks.muted);
  let drawn = 0;

  paintCells(pen, view, scene);
  const pixelsPerKm = view.pixelsPerKm;
  for (const [field] of fields) {
    const outlined = ordersOn(problem, field).find(hasBoundary);
    if (!outlined || (Math.sqrt(outlined.areaHa || 1) / 10) * pixelsPerKm < radius) continue;
    paintBoundary(pen, view, outlined, colourOf(markOf(scene, field).route));
    if (++drawn % BATCH === 0) yield;
  }
  // A line no wider than one device pixel takes the browser's fast path.
  const isThin = radius < (scene.background ? 2 : 3.5);
  const width = isThin ? 1 / pen.context.getTransform().a : radius < 5 ? 1.4 : 1.8;
  for (const route of shownRoutes(scene)) {
    paintRoute(pen, view, scene, route, width, radius < 2.5 ? 0 : radius * 0.9);
    if (++drawn % (BATCH / 10) === 0) yield;
  }
  if (radius >= 2.5)
    for (const [field] of fields)
      for (const order of ordersOn(problem, field)) paintGate(pen, view, scene, order);
  for (const warnings of [false, true]) {
    for (const [field, at] of fields) {
      if (warnings === isWarning(markOf(scene, field).mark)) paintField(pen, scene, field, at, radius);
      if (++drawn % BATCH === 0) yield;
    }
  }
  if (radius >= 2.5) paintNights(pen, view, scene, shownRoutes(scene), radius);
  const label = paintCenters(pen, view, scene);
  if (fields.length <= MOST_LABELS)
    for (const [field, at] of fields)
      label(labelOf(scene, field), at, radius * (ordersOn(problem, field).length > 1 ? 1.55 : 1) + 1);
  return radius;
}

function paintCells({ context }: Pen, view: Viewport, { problem, partition }: Scene) {
  if (problem.centers.length < 2) return;
  context.lineWidth = 1;
  for (const { center, polygon } of partition?.cells ?? []) {
    context.beginPath();
    trace(
      context,
      polygon.map((corner) => view.toPixel(corner)),
    );
    context.closePath();
    context.fillStyle = `${centerColour(problem, center)}17`;
    context.strokeStyle = `${centerColour(problem, center)}40`;
    context.fill();
    context.stroke();
  }
}

export function paintBoundary({ context }: Pen, view: Viewport, field: Field, colour: string, lineWidth = 1) {
  context.beginPath();
  for (const ring of rings(field.boundary?.coordinates)) {
    trace(
      context,
      ring.map((corner) => view.toPixel(corner)),
    );
    context.closePath();
  }
  Object.assign(context, { fillStyle: colour, strokeStyle: colour, lineWidth, globalAlpha: 0.25 });
  context.fill("evenodd");
  context.globalAlpha = 1;
  context.stroke();
}

function isOutside(view: Viewport, line: Point[]) {
  return (
    line.every((point) => point[0] < 0) ||
    line.every((point) => point[1] < 0) ||
    line.every((point) => point[0] > view.width) ||
    line.every((point) => point[1] > view.height)
  );
}

/** The way home is drawn fainter, so that a route's order can be read at a glance. */
function paintRoute(pen: Pen, view: Viewport, scene: Scene, route: Route, width: number, arrow: number) {
  const { context } = pen;
  const [legs, colour] = [routeLegs(scene, view, route), routeColour(scene.problem, route)];
  context.strokeStyle = colour;
  context.lineWidth = width;
  for (const [index, leg] of legs.entries()) {
    // Without arrows the map is crowded, and the legs to and from the centers would bury it.
    const homeward = index === legs.length - 1 && !route.staysOut;
    const outward = index === 0 && route.from === undefined;
    if (isOutside(view, leg) || (arrow === 0 && (homeward || outward))) continue;
    context.globalAlpha = homeward ? 0.45 : 0.9;
    context.beginPath();
    trace(context, leg);
    context.stroke();
    if (arrow > 0) drawArrow(pen, leg, colour, arrow);
  }
  context.globalAlpha = 1;
  if (arrow > 0) paintRefills(pen, scene, route, legs, colour, arrow);
}

/** Centers lie over stations, and both have their names written before any field. */
function paintCenters(
  pen: Pen,
  view: Viewport,
  scene: Scene,
  centers = scene.problem.centers,
  stations = scene.problem.stations ?? [],
) {
  const inView = (kind: "center" | "station", places: Center[]) =>
    places
      .map((place) => ({ ...place, at: view.toPixel(locate(scene, kind, place.id) ?? place.location) }))
      .filter(({ at }) => view.shows(at, 20));
  const [shownCenters, shownStations] = [inView("center", centers), inView("station", stations)];
  const shown = [...shownCenters, ...shownStations];
  const size = shown.length > MOST_LABELS ? 5 : view.width < 500 ? 8.5 : 10.5;
  const label = labeller(pen);
  for (const { at } of shownStations) drawStation(pen, at, size * 0.9);
  for (const { id, at } of shownCenters) drawCenter(pen, at, centerColour(scene.problem, id), size);
  if (shown.length <= MOST_LABELS)
    for (const { id, name, at } of shown) label(name || id, at, size + 1, true);
  return label;
}

/** Draws routes boldly, with their stops numbered if there is just one. */
export function paintRoutes(
  pen: Pen,
  view: Viewport,
  scene: Scene,
  routes: Route[],
  numbered = routes.length === 1,
  drawStops = drawNumbers,
) {
  const { problem } = scene;
  for (const route of routes) paintRoute(pen, view, scene, route, 3, 7);
  const atHome = routes.filter(({ from, staysOut }) => from === undefined || !staysOut);
  const visited = new Set([
    ...atHome.map(({ center }) => center),
    ...routes.flatMap(refillsOf).map(({ station }) => station),
  ]);
  const isVisited = ({ id }: Center) => visited.has(id);
  paintCenters(pen, view, scene, problem.centers.filter(isVisited), problem.stations?.filter(isVisited));
  for (const route of routes) {
    if (numbered) paintPiecesAndBreaks(pen, view, scene, route);
    const first = route.from === undefined ? undefined : locate(scene, "field", route.from);
    if (first && numbered)
      circle(pen, view.toPixel(first), 5, pen.inks.paper, routeColour(problem, route), 2.5);
    const places = route.stops.map(({ field }) => `${locate(scene, "field", field)}`);
    for (const [position, stop] of route.stops.entries()) {
      const [field, location] = [fieldsById(problem).get(stop.field), locate(scene, "field", stop.field)];
      if (!field || !location) continue;
      const [at, { mark }] = [view.toPixel(location), markOf(scene, field)];
      paintGate(pen, view, scene, field);
      if (numbered && places.indexOf(`${location}`) === position) {
        const numbers = places.flatMap((place, index) => (place === places[position] ? [index + 1] : []));
        drawStops(pen, at, numbers, routeColour(problem, route));
      }
      const badge = mark === "done" ? mark : stop.lateMin > 0 && "late";
      if (!numbered) paintField(pen, scene, field, at, 5.5);
      else if (badge) drawField(pen, [at[0] + 9, at[1] - 9], badge, "", 3.5);
    }
  }
  paintNights(pen, view, scene, routes, numbered ? 8 : 5.5);
}

/** Draws a selected, hovered or held thing over the scene: its routes, and a ring if it is a place. */
export function paintEmphasis(pen: Pen, view: Viewport, scene: Scene, target: Target, withRoutes: boolean) {
  const routes = withRoutes ? routesOf(scene, target).slice(0, MOST_EMPHASISED_ROUTES) : [];
  const field = target.kind === "field" && fieldsById(scene.problem).get(target.id);
  paintRoutes(pen, view, scene, routes);
  if (field) paintGate(pen, view, scene, field, true);
  if (!isPlace(target)) return;
  const location = locate(scene, target.kind, target.id);
  if (!location) return;
  const at = view.toPixel(location);
  if (target.kind === "station") drawStation(pen, at, 9.5);
  else if (!field) drawCenter(pen, at, centerColour(scene.problem, target.id), 10.5);
  else if (routes.length === 0) paintField(pen, scene, field, at, 5.5);
  circle(pen, at, field ? 12.5 : 18, undefined, pen.inks.text, 2);
}

/** For pictures, which have no controls to show the scale and the map's credit. */
export function paintScale({ context, inks }: Pen, view: Viewport, credit = "") {
  const { pixels, text } = view.scaleBar;
  const y = view.height - 10;
  Object.assign(context, {
    strokeStyle: inks.text,
    fillStyle: inks.text,
    lineWidth: 1,
    textAlign: "left",
    font: `11px ${inks.font}`,
  });
  context.beginPath();
  trace(context, [
    [10, y - 5],
    [10, y],
    [10 + pixels, y],
    [10 + pixels, y - 5],
  ]);
  context.stroke();
  context.fillText(text, 15, y - 8);
  Object.assign(context, {
    textAlign: "right",
    strokeStyle: inks.paper,
    lineWidth: 3,
    font: `10px ${inks.font}`,
  });
  context.strokeText(credit, view.width - 6, y);
  context.fillText(credit, view.width - 6, y);
}
