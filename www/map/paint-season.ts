/** What a season adds to the map: fields in pieces, nights in the field, and breaks. */

import { breaksOf, sum } from "../../js/api/totals.ts";
import type { Field, Route } from "../../js/api/types.ts";
import { fieldsById, visitsTo } from "../state/lookup.ts";
import { routeColour } from "./colours.ts";
import { drawBreak, drawNight, drawPieces, labeller, type Pen } from "./marks.ts";
import { locate, routeLegs, type Scene } from "./scene.ts";
import type { Point, Viewport } from "./viewport.ts";

/** Half the width of a piece's label, which is kept within the picture. */
const LABEL_HALF_PX = 64;

/** Draws a field as its pieces. Returns false, having drawn nothing, if it is worked whole. */
export function paintPieces(
  pen: Pen,
  { problem, plan, day }: Scene,
  field: Field,
  at: Point,
  radius: number,
) {
  const visits = visitsTo(plan, field.id);
  if (visits.length < 2) return false;
  const slices = visits.map(({ route, stop }) => ({
    share: (stop.areaHa ?? 0) / field.areaHa,
    colour: route.day === (day ?? route.day) ? routeColour(problem, route) : undefined,
  }));
  drawPieces(pen, at, slices, radius * 1.6);
  return true;
}

/** Marks the fields where routes set out or stay. `gap` is the radius of a field's own mark. */
export function paintNights(pen: Pen, view: Viewport, scene: Scene, routes: Route[], gap: number) {
  const fields = routes.flatMap(({ from, staysOut, stops }) => [
    from,
    staysOut ? stops.at(-1)?.field : undefined,
  ]);
  for (const id of new Set(fields)) {
    const location = id === undefined ? undefined : locate(scene, "field", id);
    if (!location) continue;
    const [x, y] = view.toPixel(location);
    drawNight(pen, [x - gap - 4, y - gap - 4], Math.min(5.5, gap));
  }
}

/** Beside the stop at which a break begins, or else halfway along its leg. */
function breakPlace(view: Viewport, scene: Scene, route: Route, time: number): Point | undefined {
  const done = route.stops.filter(({ end }) => end < time).length;
  const refills = route.stops.filter(({ refill }) => refill && refill.arrival < time).length;
  const leg = routeLegs(scene, view, route)[done + refills];
  if (!leg) return undefined;
  const [x, y] = leg.at(-1) as Point;
  if ((route.stops[done]?.arrival ?? Infinity) <= time) return [x + 16, y];
  const half = Math.floor(leg.length / 2);
  const [[ax, ay], [bx, by]] = [leg[half - 1], leg[half]] as [Point, Point];
  return [(ax + bx) / 2, (ay + by) / 2];
}

/** For a route whose stops are numbered: the area that it works of each field in pieces, and where each break falls. */
export function paintPiecesAndBreaks(pen: Pen, view: Viewport, scene: Scene, route: Route) {
  const label = labeller(pen);
  for (const [from] of breaksOf(route)) {
    const at = breakPlace(view, scene, route, from);
    if (at) drawBreak(pen, at);
  }
  const pieces = route.stops.filter(({ areaHa }) => areaHa !== undefined);
  for (const id of new Set(pieces.map(({ field }) => field))) {
    const areaHa = sum(pieces.map(({ field, areaHa = 0 }) => (field === id ? areaHa : 0)));
    const [field, location] = [fieldsById(scene.problem).get(id), locate(scene, "field", id)];
    if (!field || !location || !scene.format) continue;
    // Refills alone may have cut it.
    if (areaHa > field.areaHa - 0.005) continue;
    const [x, y] = view.toPixel(location);
    const inside = Math.max(LABEL_HALF_PX, Math.min(view.width - LABEL_HALF_PX, x));
    // Above the stop, since its name may be below.
    if (view.shows([x, y], 0)) label(scene.format.piece(areaHa, field.areaHa), [inside, y], -34, true);
  }
}
