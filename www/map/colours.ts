/** One colour for each center, shared by its cell and its routes. */

import type { Center, Problem, Route } from "../api/types.ts";
import { cached } from "../element/lookup.ts";

/** Mid tones that hold on light and dark maps. Red and amber are kept for unserved and late fields. */
const PALETTE = ["#2f7ed8", "#2a9d5c", "#9660d6", "#0f9bab", "#d0569f", "#7f9421", "#5c6ce0", "#a9744a", "#3f8f80", "#b358c4", "#5f87a3", "#5aa337"];

const byCenter = cached((centers: Center[]) => new Map(centers.map(({ id }, index) => [id, PALETTE[index % PALETTE.length]])));

export function centerColour(problem: Pick<Problem, "centers">, center: string) {
  return byCenter(problem.centers).get(center) ?? "#808a84";
}

export function routeColour(problem: Pick<Problem, "centers">, route: Pick<Route, "center">) {
  return centerColour(problem, route.center);
}
