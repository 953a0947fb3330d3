/** The lines along the roads between stops, asked for once each. */

import type { Point } from "../../../js/api/roads/matrix.ts";
import { codeOf, type Osrm } from "../../../js/api/roads/osrm.ts";
import type { Plan, Problem } from "../../../js/api/types.ts";
import { routeLocations } from "../../map/scene.ts";

/** Beyond this many, the legs of earlier plans are dropped. */
const MOST_LEGS = 10_000;

/** As exact as a request is, so that a job sheet's rounded locations find their legs too. */
const keyOf = (from: Point, to: Point) => [...from, ...to].map((degrees) => Math.round(degrees * 1e6)).join();

export class Lines {
  #legs = new Map<string, Point[]>();

  between(from: Point, to: Point) {
    return this.#legs.get(keyOf(from, to));
  }

  /** Fetches the legs of `plan` that are not known yet, and calls `onRoute` after each route that got some. */
  async complete(osrm: Osrm, problem: Problem, plan: Plan, signal: AbortSignal, onRoute: () => void) {
    if (this.#legs.size > MOST_LEGS) this.#legs.clear();
    for (const route of plan.routes) {
      const points = routeLocations({ problem }, route);
      const missing = points
        .slice(1)
        .flatMap((to, leg) => (this.between(points[leg] as Point, to) ? [] : [leg]));
      if (missing.length === 0) continue;
      const stretch = points.slice(missing[0], (missing.at(-1) ?? 0) + 2);
      const legs = await osrm.legs(stretch, signal).catch((error): Point[][] => {
        // A stretch with no road stays a straight line.
        if (codeOf(error) === "NoRoute" || codeOf(error) === "NoSegment") return [];
        throw error;
      });
      for (const [leg, to] of stretch.slice(1).entries())
        this.#legs.set(keyOf(stretch[leg] as Point, to), legs[leg] ?? []);
      onRoute();
    }
  }
}
