/** What a map shows, and what lies under a pointer. */

import { onRoute } from "../../js/api/roads/places.ts";
import { isDeclined, refillsOf } from "../../js/api/totals.ts";
import type { Field, Route } from "../../js/api/types.ts";
import type { Format } from "../i18n/format.ts";
import {
  fieldsById,
  findPlace,
  ordersOn,
  reasonFor,
  routeTarget,
  sameRoute,
  visitsTo,
} from "../state/lookup.ts";
import type { Location, Place, State, Target } from "../state/state.ts";
import type { Pen } from "./marks.ts";
import type { Point, Viewport } from "./viewport.ts";

/** Roads and village names, under a plan. */
export interface Background {
  paint(pen: Pen, view: Viewport): void;
  /** The same for the map on the screen, which is drawn again and again. */
  paintOften(pen: Pen, view: Viewport): void;
  isMadeUp?: true;
}

declare module "../state/state.ts" {
  interface State {
    background?: Background;
  }
}

/** Whether OpenStreetMap's roads are drawn, by themselves or as the routes' lines, so that it must have its credit. */
export const needsCredit = ({ legs, background }: Pick<Scene, "legs" | "background">) =>
  background ? !background.isMadeUp : legs !== undefined;

export interface Scene
  extends Pick<State, "problem" | "plan" | "partition" | "day" | "legs" | "entrances" | "background"> {
  /** A place in the user's hand, which the problem has not caught up with, and the ids of all that moves. */
  held?: Place & { location: Location; ids: ReadonlySet<string> };
  /** With it, pieces and breaks are labelled. */
  format?: Format;
}

/** How a field is marked. `idle`: cancelled, waiting for a plan, or served on a day that is not shown. */
export type Mark = "served" | "late" | "unserved" | "declined" | "done" | "idle";

export function locate({ problem, held }: Scene, kind: Place["kind"], id: string) {
  if (held?.kind === kind && held.ids.has(id) && !held.isGate) return held.location;
  return findPlace(problem, kind, id)?.location;
}

export function shownRoutes({ plan, day }: Scene) {
  return plan?.routes.filter((route) => day === undefined || route.day === day) ?? [];
}

export function routesOf(scene: Scene, target: Target | undefined): Route[] {
  if (!target || !scene.plan) return [];
  if (target.kind === "field") {
    const routes = visitsTo(scene.plan, target.id).map(({ route }) => route);
    const chosen = routes.filter((route) =>
      target.on ? sameRoute(route, target.on) : route.day === scene.day,
    );
    return chosen.length > 0 ? chosen : routes;
  }
  if (target.kind === "station")
    return shownRoutes(scene).filter((route) =>
      refillsOf(route).some(({ station }) => station === target.id),
    );
  if (target.kind !== "route")
    return shownRoutes(scene).filter((route) => route[target.kind as "center" | "machine"] === target.id);
  return scene.plan.routes.filter((route) => sameRoute(route, target));
}

/** The points that a route is driven through, in order. Of a field with a gate, that is the gate. */
export function routeLocations(scene: Scene, route: Route) {
  const { problem, held } = scene;
  return onRoute(route, (kind, id) => {
    if (kind !== "field") return locate(scene, kind, id);
    return held?.isGate && held.ids.has(id)
      ? held.location
      : (fieldsById(problem).get(id)?.gate ?? locate(scene, kind, id));
  });
}

/** The pixels of each leg of a route: along the road where that is known, else straight. */
export function routeLegs(scene: Scene, view: Viewport, route: Route): Point[][] {
  const places = routeLocations(scene, route);
  return places.slice(1).map((to, index) => {
    const from = places[index] as Location;
    const road = scene.legs?.(from, to);
    return [view.toPixel(from), ...(road ? view.toLine(road) : []), view.toPixel(to)];
  });
}

/** A field's mark, and the route of its first stop on the days shown. */
export function markOf({ plan, day }: Scene, field: Field): { mark: Mark; route?: Route } {
  const visits = visitsTo(plan, field.id);
  const shown = day === undefined ? visits : visits.filter(({ route }) => route.day === day);
  const route = shown[0]?.route;
  if (visits.length > 0 && !route) return { mark: "idle" };
  if (field.status === "done") return { mark: "done", route };
  if (route) return { mark: shown.some(({ stop }) => stop.lateMin > 0) ? "late" : "served", route };
  const reason = reasonFor(plan, field.id);
  return { mark: !reason ? "idle" : isDeclined(reason) ? "declined" : "unserved" };
}

const URGENCY: Mark[] = ["unserved", "late", "served", "done", "declined", "idle"];

/** Of the orders on one field, the one that stands for them: the first of those that need the most attention. */
export function leadingOrder(scene: Scene, orders: Field[]) {
  const rank = (order: Field) => URGENCY.indexOf(markOf(scene, order).mark);
  return orders.reduce((lead, order) => (rank(order) < rank(lead) ? order : lead));
}

/** The rings of a GeoJSON polygon or multipolygon. A boundary is carried unchecked, so it may be anything. */
export function rings(coordinates: unknown, depth = 0): Location[][] {
  if (!Array.isArray(coordinates) || depth > 2) return [];
  const isRing =
    coordinates.length > 2 &&
    coordinates.every((point) => Number.isFinite(point?.[0]) && Number.isFinite(point?.[1]));
  return isRing ? [coordinates] : coordinates.flatMap((part) => rings(part, depth + 1));
}

/** The place nearest to a pixel, within `reach` pixels. */
export function placeAt(scene: Scene, view: Viewport, at: Point, reach: number): Place | undefined {
  const { problem } = scene;
  let found: Place | undefined;
  let nearest = reach;
  for (const kind of ["center", "station", "field"] as const) {
    // The larger marks are drawn on top.
    const head = { center: 6, station: 4, field: 0 }[kind];
    for (const { id, location } of problem[`${kind}s`] ?? []) {
      const point = view.toPixel(location);
      const distance = Math.hypot(point[0] - at[0], point[1] - at[1]) - head;
      if (distance < nearest) [found, nearest] = [{ kind, id }, distance];
    }
  }
  const field = found?.kind === "field" && fieldsById(problem).get(found.id);
  return field ? { kind: "field", id: leadingOrder(scene, ordersOn(problem, field)).id } : found;
}

function distanceToSegment([x, y]: Point, [ax, ay]: Point, [bx, by]: Point) {
  const [dx, dy] = [bx - ax, by - ay];
  const along = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(x - ax - along * dx, y - ay - along * dy);
}

/** The route nearest to a pixel, within `reach` pixels. */
export function routeAt(scene: Scene, view: Viewport, at: Point, reach: number): Target | undefined {
  let found: Route | undefined;
  let nearest = reach;
  for (const route of shownRoutes(scene)) {
    const points = routeLegs(scene, view, route).flat();
    for (let index = 1; index < points.length; index++) {
      const distance = distanceToSegment(at, points[index - 1] as Point, points[index] as Point);
      if (distance < nearest) [found, nearest] = [route, distance];
    }
  }
  return found && routeTarget(found);
}
