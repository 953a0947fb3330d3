/** The lines along the roads between stops, each found once. */

import { cached } from "../../state/lookup.ts";
import type { Location } from "../../state/state.ts";

/** Beyond this many, the legs of earlier plans are dropped. */
const MOST_LEGS = 20_000;

/** A job sheet's locations are rounded so, and must find their legs too. */
export const keyOf = cached((point: Location) => point.map((degrees) => degrees.toFixed(6)).join());

export class KnownLegs {
  readonly #lines = new Map<string, Location[]>();

  between(from: Location, to: Location) {
    return this.#lines.get(`${keyOf(from)} ${keyOf(to)}`);
  }

  add(pairs: [Location, Location][], lines: Location[][]) {
    for (const [at, [from, to]] of pairs.entries())
      this.#lines.set(`${keyOf(from)} ${keyOf(to)}`, lines[at] ?? []);
  }

  /** Call it before the legs of another plan are added. */
  makeRoom() {
    if (this.#lines.size > MOST_LEGS) this.#lines.clear();
  }
}
