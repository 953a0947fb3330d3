/** What a map shows, and what lies under a pointer. */

import type { Field, Problem, Route } from "../../js/api/types.ts";
import { centersById, fieldsById, routeTarget, visits } from "../state/lookup.ts";
import type { Location, Place, State, Target } from "../state/state.ts";
import type { Point, Viewport } from "./viewport.ts";

export interface Scene extends Pick<State, "problem" | "plan" | "partition" | "day" | "legs"> {
  /** A place in the user's hand, which the problem has not caught up with. */
  held?: Place & { location: Location };
}

/** How a field is marked. `idle`: cancelled, waiting for a plan, or served on a day that is not shown. */
export type Mark = "served" | "late" | "unserved" | "done" | "idle";

export function locate({ problem, held }: Scene, kind: Place["kind"], id: string) {
  if (held?.id === id && held.kind === kind) return held.location;
  return (kind === "field" ? fieldsById(problem) : centersById(problem)).get(id)?.location;
}

export function shownRoutes({ plan, day }: Scene) {
  return plan?.routes.filter((route) => day === undefined || route.day === day) ?? [];
}

export function routesOf(scene: Scene, target: Target | undefined): Route[] {
  if (!target || !scene.plan) return [];
  if (target.kind === "field") return [visits(scene.plan).get(target.id)?.route ?? []].flat();
  if (target.kind !== "route")
    return shownRoutes(scene).filter((route) => route[target.kind as "center" | "machine"] === target.id);
  return scene.plan.routes.filter(
    ({ machine, unit, day }) => machine === target.machine && unit === target.unit && day === target.day,
  );
}

/** Center, stops, center. */
export function routeLocations(scene: Scene, route: Route) {
  const home = locate(scene, "center", route.center);
  return [home, ...route.stops.map(({ field }) => locate(scene, "field", field)), home].filter(
    (each) => each !== undefined,
  );
}

/** The pixels of each leg of a route: along the road where that is known, else straight. */
export function routeLegs(scene: Scene, view: Viewport, route: Route): Point[][] {
  const places = routeLocations(scene, route);
  return places.slice(1).map((to, index) => {
    const from = places[index] as Location;
    return [from, ...(scene.legs?.(from, to) ?? []), to].map((location) => view.toPixel(location));
  });
}

/** Returns the function that gives a field's mark and route. */
export function marker({ plan, day }: Scene) {
  const served = plan && visits(plan);
  const unserved = new Set(plan?.unserved.map(({ field }) => field));
  return (field: Field): { mark: Mark; route?: Route } => {
    const visit = served?.get(field.id);
    if (visit && day !== undefined && visit.route.day !== day) return { mark: "idle" };
    if (field.status === "done") return { mark: "done", route: visit?.route };
    if (visit) return { mark: visit.stop.lateMin > 0 ? "late" : "served", route: visit.route };
    return { mark: unserved.has(field.id) ? "unserved" : "idle" };
  };
}

/** The rings of a GeoJSON polygon or multipolygon. A boundary is carried unchecked, so it may be anything. */
export function rings(coordinates: unknown, depth = 0): Location[][] {
  if (!Array.isArray(coordinates) || depth > 2) return [];
  const isRing =
    coordinates.length > 2 &&
    coordinates.every((point) => Number.isFinite(point?.[0]) && Number.isFinite(point?.[1]));
  return isRing ? [coordinates] : coordinates.flatMap((part) => rings(part, depth + 1));
}

/** The center or field nearest to a pixel, within `reach` pixels. */
export function placeAt(problem: Problem, view: Viewport, at: Point, reach: number): Place | undefined {
  let found: Place | undefined;
  let nearest = reach;
  for (const kind of ["center", "field"] as const) {
    // A center's mark is larger, and drawn on top.
    const head = kind === "center" ? 6 : 0;
    for (const { id, location } of problem[`${kind}s`]) {
      const point = view.toPixel(location);
      const distance = Math.hypot(point[0] - at[0], point[1] - at[1]) - head;
      if (distance < nearest) [found, nearest] = [{ kind, id }, distance];
    }
  }
  return found;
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
