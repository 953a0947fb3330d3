/** The lines of the timeline. */

import { refillOf } from "../../../js/api/totals.ts";
import type { Route, Stop } from "../../../js/api/types.ts";
import { routeTarget, stopTarget, type Visit } from "../../state/lookup.ts";
import type { Target } from "../../state/state.ts";

/** A whole route, or its stop at `position`. */
export interface Line {
  route: Route;
  stop?: Stop;
  position: number;
  /** The line only tells of what comes before that stop: a refill, or the earlier order. The keys pass over it. */
  before?: "refill" | Visit;
}

export const targetOf = ({ route, stop }: Line): Target =>
  stop ? stopTarget({ route, stop }) : routeTarget(route);

/** The lines of an opened route. Of the `chosen` stop alone, the `earlier` order gets one. */
export function stopLines(route: Route, chosen?: Stop, earlier?: Visit): Line[] {
  return route.stops.flatMap((stop, position) => [
    ...(refillOf(stop) ? [{ route, stop, position, before: "refill" as const }] : []),
    ...(earlier && stop === chosen ? [{ route, stop, position, before: earlier }] : []),
    { route, stop, position },
  ]);
}
