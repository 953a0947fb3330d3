// Sums over a plan, in which a field may have several stops and an order may be declined.
import type { Plan, Problem, Refill, Route, Stop, Unserved } from "./types.ts";

export const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

export const isDeclined = ({ reason }: Unserved) => reason === "declined";

/** The fields that should be served and are not. A declined order is a cost, not one of them. */
export const unservedOf = ({ unserved }: Plan) => unserved.filter((entry) => !isDeclined(entry));

export const declinedOf = ({ unserved }: Plan) => unserved.filter(isDeclined);

/** A field that is worked in pieces counts once. */
export const fieldCount = (routes: Route[]) =>
  new Set(routes.flatMap(({ stops }) => stops.map(({ field }) => field))).size;

/** From departure to return, pauses aside. */
export function activeMin(route: Pick<Route, "departure" | "return" | "pauses">): number {
  return route.return - route.departure - sum(route.pauses?.map(([from, to]) => to - from) ?? []);
}

/** When the last work ends, if there is any. A drive home may follow on a later day. */
export function finishOf({ routes }: Plan): number | undefined {
  const ends = routes.flatMap(({ stops }) => stops.at(-1)?.end ?? []);
  return ends.length > 0 ? ends.reduce((last, end) => Math.max(last, end)) : undefined;
}

/** The refill of the tank on the way to a stop. A stay at the center is none, and has no amount. */
export const refillOf = ({ refill }: Stop) =>
  refill?.amount === undefined ? undefined : (refill as Refill & { amount: number });

export const refillsOf = ({ stops }: Pick<Route, "stops">) => stops.flatMap((stop) => refillOf(stop) ?? []);

/** Whether the amounts of refills are hectares. A `load` is in a unit that has no name. */
export const tanksHoldArea = ({ fields = [] }: Problem) => fields.every(({ load }) => load === undefined);

/** When a route stays at its center between two stops. */
export const staysOf = ({ stops }: Pick<Route, "stops">) =>
  stops.flatMap((stop): [number, number][] =>
    stop.refill && !refillOf(stop) ? [[stop.refill.arrival, stop.refill.end]] : [],
  );

/** Its other pauses. */
export function breaksOf(route: Pick<Route, "stops" | "pauses">) {
  const stays = staysOf(route);
  return (route.pauses ?? []).filter(
    ([from, to]) => !stays.some(([arrival, end]) => from < end && arrival < to),
  );
}

/** Whether its km are straight lines on the globe, which real roads exceed. */
export const isStraight = ({ coordinates, distancesKm }: Problem) => coordinates === "wgs84" && !distancesKm;

export const UNITS_PER_HA = { ha: 1, mu: 15, acre: 1 / 0.40468564224 };
