/** Finds things by id. Problems and plans never change in place, so each index is built once. */

import { tanksHoldArea } from "../../js/api/totals.ts";
import type { Field, Plan, Problem, Route, Stop } from "../../js/api/types.ts";
import type { PieceKey, Place, RouteKey, Target } from "./state.ts";

/** Remembers a function's result for as long as its argument lives. */
export function cached<Key extends object, Value>(compute: (key: Key) => Value) {
  const values = new WeakMap<Key, Value>();
  return (key: Key): Value => {
    if (!values.has(key)) values.set(key, compute(key));
    return values.get(key) as Value;
  };
}

const index = cached((items: { id: string }[]) => {
  const found = new Map<string, unknown>();
  for (const item of items) found.set(item.id, item);
  return found;
}) as <Item extends { id: string }>(items: Item[]) => Map<string, Item>;

export const fieldsById = (problem: Problem) => index(problem.fields);
export const centersById = (problem: Problem) => index(problem.centers);
export const machinesById = (problem: Problem) => index(problem.machines);

const NO_STATIONS: Problem["centers"] = [];
export const stationsById = (problem: Problem) => index(problem.stations ?? NO_STATIONS);

const BY_ID = { field: fieldsById, center: centersById, station: stationsById };

export const findPlace = (problem: Problem, kind: Place["kind"], id: string) => BY_ID[kind](problem).get(id);

/** The station or the center that a refill names. */
export const findStation = (problem: Problem, id: string) =>
  stationsById(problem).get(id) ?? centersById(problem).get(id);

export const holdsArea = cached(tanksHoldArea);

/** The machines that may refill at a place. */
export const refillingAt = ({ machines }: Problem, id: string) =>
  machines.filter(({ tank, refillAt }) => tank !== undefined && refillAt?.includes(id));

export const isPlace = (target?: Target): target is Place => target !== undefined && target.kind in BY_ID;

const sharedPlaces = cached((fields: Field[]) => {
  // A drag comes here in every frame, so no location is turned into text.
  const byPlace = new Map<number, Map<number, Field[]>>();
  const shared = new Map<Field, Field[]>();
  for (const field of fields) {
    const [x, y] = field.location;
    const column = byPlace.get(x) ?? new Map<number, Field[]>();
    const orders = column.get(y) ?? [];
    byPlace.set(x, column.set(y, orders));
    if (orders.push(field) > 1) shared.set(orders[0] as Field, orders).set(field, orders);
  }
  return shared;
});

/** The orders on one field, which are those at its location. It is among them. */
export const ordersOn = ({ fields }: Problem, field: Field) => sharedPlaces(fields).get(field) ?? [field];

/** One order for each location. */
export const onePerPlace = (problem: Problem, fields = problem.fields) => [
  ...new Map(fields.map((field) => [ordersOn(problem, field)[0], field])).values(),
];

export interface Visit {
  route: Route;
  stop: Stop;
}

const visitsByField = cached((plan: Plan) => {
  const found = new Map<string, Visit[]>();
  for (const route of plan.routes) {
    for (const stop of route.stops)
      found.set(stop.field, [...(found.get(stop.field) ?? []), { route, stop }]);
  }
  for (const visits of found.values()) visits.sort((a, b) => a.stop.start - b.stop.start);
  return found;
});

/** The stops at a field, the earliest first: one, or one for each of its pieces. */
export function visitsTo(plan: Plan | undefined, field: string): Visit[] {
  return (plan && visitsByField(plan).get(field)) ?? [];
}

/** The chosen piece of a field, or else its first. */
export function findVisit(
  plan: Plan | undefined,
  { id, on }: { id: string; on?: PieceKey },
): Visit | undefined {
  const visits = visitsTo(plan, id);
  const own = visits.filter(({ route }) => sameRoute(route, on));
  return own[on?.nth ?? 0] ?? own[0] ?? visits[0];
}

export const routeKey = ({ machine, unit, day }: RouteKey): RouteKey => ({ machine, unit, day });

export function routeTarget(route: RouteKey): Target {
  return { kind: "route", ...routeKey(route) };
}

export function pieceKey({ route, stop }: Visit): PieceKey {
  const nth = route.stops.filter(({ field }) => field === stop.field).indexOf(stop);
  return { ...routeKey(route), ...(nth > 0 && { nth }) };
}

export function stopTarget(visit: Visit): Target {
  const { field, areaHa } = visit.stop;
  return { kind: "field", id: field, ...(areaHa !== undefined && { on: pieceKey(visit) }) };
}

export function sameRoute(a: RouteKey, b: RouteKey | undefined) {
  return a.machine === b?.machine && a.unit === b.unit && a.day === b.day;
}

/** The pieces of a field are all the same target. */
export function sameTarget(a: Target | undefined, b: Target | undefined) {
  if (!a || !b) return a === b;
  if (a.kind === "route") return b.kind === "route" && sameRoute(a, b);
  return a.kind === b.kind && a.id === b.id;
}

/** The route that a target is, or that serves it if it is a field. */
export function findRoute(plan: Plan | undefined, target: Target | undefined): Route | undefined {
  if (target?.kind === "field") return findVisit(plan, target)?.route;
  return target?.kind === "route" ? plan?.routes.find((route) => sameRoute(route, target)) : undefined;
}

const unservedByField = cached((plan: Plan) => new Map(plan.unserved.map((entry) => [entry.field, entry])));

/** Why a field is on no route, if it is unserved or declined. */
export const reasonFor = (plan: Plan | undefined, field: string) => plan && unservedByField(plan).get(field);

export function exists(problem: Problem, target: Target) {
  if (isPlace(target)) return findPlace(problem, target.kind, target.id) !== undefined;
  return machinesById(problem).has(target.kind === "route" ? target.machine : target.id);
}
