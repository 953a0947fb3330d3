/** A router on a scenario's roads, which remembers what it has found for the places and the plans so far. */

import { carryTables } from "../../../js/api/roads/carry.ts";
import { createRouter, type Entrance, type Router, type Watch } from "../../../js/api/roads/index.ts";
import { type Place, pairsOf, placesOf, spotOf } from "../../../js/api/roads/places.ts";
import { bundled } from "../../../js/api/roads/program.ts";
import { locate } from "../../../js/api/threads/remote.ts";
import type { Plan, Problem } from "../../../js/api/types.ts";
import { routeLocations } from "../../map/scene.ts";
import type { Legs, Location, StoredRoads } from "../../state/state.ts";
import type { Store } from "../../state/store.ts";
import { KnownLegs, keyOf } from "./legs.ts";

/** A drag waits for its row behind the legs that are being found, so few are asked for at a time. */
const LEGS_AT_A_TIME = 25;

export const roadsUrls = (store: Store) => locate("roads", bundled, store.plannerOptions ?? {});

export class Routing {
  readonly router: Router;
  readonly #entrances = new WeakMap<Place, Entrance>();
  /** By each place's spot, and by the entrance itself. */
  #entranceAt = new Map<string, Location>();
  readonly #legs = new KnownLegs();

  constructor(
    store: Store,
    readonly roads: StoredRoads,
  ) {
    this.router = createRouter(roads.network, { size: roads.size, ...roadsUrls(store) });
  }

  /** In the order of the problem's places. */
  async entrances(problem: Problem): Promise<Entrance[]> {
    const places = placesOf(problem);
    const unknown = places.filter((place) => !this.#entrances.has(place));
    const found = unknown.length > 0 ? await this.router.entrances(unknown) : [];
    for (const [at, place] of unknown.entries()) this.#entrances.set(place, found[at] as Entrance);
    return places.map((place) => this.#entrances.get(place) as Entrance);
  }

  /** `next` with the tables of `previous`, in which the places that are new or have moved are measured. */
  carry(previous: Problem, next: Problem) {
    return carryTables(previous, next, async (problem, places) => {
      const entrances = await this.entrances(problem);
      return this.router.drives(
        entrances.map(({ location }) => location),
        places,
      );
    });
  }

  /** Measures all of a problem. Gives the edit that puts these tables into it, however it has changed since. */
  async measure(problem: Problem, watch: Watch) {
    const measured = (await this.router.measure(problem, watch)).problem;
    const { distancesKm, durationsMin } = measured;
    return (now: Problem) => this.carry(measured, { ...now, distancesKm, durationsMin });
  }

  /** A new function each time, so that those who draw with it know that there is more. */
  legs(): Legs {
    return (from, to) => {
      const [start, end] = [from, to].map((spot) => this.#entranceAt.get(keyOf(spot)));
      return start && end && this.#legs.between(start, end);
    };
  }

  /** Finds the legs of a plan, for as long as `goesOn` says so after each batch. */
  async trace(problem: Problem, { routes }: Plan, goesOn = () => true) {
    const entrances = await this.entrances(problem);
    this.#entranceAt = new Map();
    for (const [row, place] of placesOf(problem).entries()) {
      const { location } = entrances[row] as Entrance;
      this.#entranceAt.set(keyOf(location), location).set(keyOf(spotOf(place)), location);
    }
    this.#legs.makeRoom();
    const missing = routes
      .flatMap((route) =>
        pairsOf(routeLocations({ problem }, route).map((spot) => this.#entranceAt.get(keyOf(spot)) ?? spot)),
      )
      .filter((pair) => !this.#legs.between(...pair));
    do {
      const pairs = missing.splice(0, LEGS_AT_A_TIME);
      if (pairs.length > 0) this.#legs.add(pairs, await this.router.legs(pairs));
    } while (goesOn() && missing.length > 0);
  }
}
