/** The colours of centers and routes, the same in every view. */

import type { Center, Machine, Problem, Route } from "../../js/api/types.ts";
import { cached } from "../state/lookup.ts";

/** Mid tones that hold on light and dark maps. Red and amber are kept for unserved and late fields. */
const PALETTE =
  "#2f7ed8 #2a9d5c #9660d6 #0f9bab #d0569f #84961c #5560d8 #a9744a #2f8573 #b84fc9 #5f87a3 #5aa337".split(
    " ",
  );

/** With more centers than this, a route's colour tells its center. With fewer it tells its machine. */
const FEW_CENTERS = 3;

const centerOrder = cached((centers: Center[]) => new Map(centers.map(({ id }, index) => [id, index])));

const firstUnits = cached((machines: Machine[]) => {
  const first = new Map<string, number>();
  let units = 0;
  for (const { id, count = 1 } of machines) {
    first.set(id, units);
    // A step of the palette's length would give every machine's first unit the same colour.
    units += count % PALETTE.length || 5;
  }
  return first;
});

const nth = (index: number | undefined) => PALETTE[(index ?? Number.NaN) % PALETTE.length] ?? "#808a84";

export function centerColour(problem: Pick<Problem, "centers">, center: string) {
  return nth(centerOrder(problem.centers).get(center));
}

export function routeColour(problem: Problem, route: Pick<Route, "center" | "machine" | "unit">) {
  if (problem.centers.length > FEW_CENTERS) return centerColour(problem, route.center);
  return nth((firstUnits(problem.machines).get(route.machine) ?? 0) + route.unit - 1);
}
