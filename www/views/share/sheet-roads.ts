/** A route's ways on the roads, small enough for a link: in a sheet's `roads`. */

import { pairsOf } from "../../../js/api/roads/places.ts";
import type { Legs, Location } from "../../state/state.ts";

/** About a meter. */
const UNITS_PER_DEGREE = 1e5;

/** Each line as the steps east and north from its leg's start on. */
export const toSteps = (from: Location, line: Location[]) =>
  pairsOf(
    [from, ...line].map((point) => point.map((degrees) => Math.round(degrees * UNITS_PER_DEGREE))),
  ).flatMap(([last, next]) => next.map((units, axis) => units - (last[axis] ?? 0)));

/** `spots` are those of the route, in order. */
export function legsFromSteps(spots: Location[], roads: number[][]): Legs {
  const lines = new Map<string, Location[]>();
  for (const [leg, [from, to]] of pairsOf(spots).entries()) {
    const [steps, line] = [roads[leg] ?? [], [from]];
    for (let at = 0, [x, y] = from; at + 1 < steps.length; at += 2) {
      [x, y] = [x + (steps[at] ?? 0) / UNITS_PER_DEGREE, y + (steps[at + 1] ?? 0) / UNITS_PER_DEGREE];
      line.push([x, y]);
    }
    lines.set(`${from} ${to}`, line);
  }
  return (from, to) => lines.get(`${from} ${to}`);
}
