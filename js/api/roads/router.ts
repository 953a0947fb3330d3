import type { Entrance, PlaceWarning, Size, Village } from "../../../build/wasm/roads/roads.js";
import type { Location, ProblemInput } from "../inputs.ts";
import { toJson } from "../json.ts";
import { RoadTable } from "../tables/table.ts";
import type { Plan, Problem, Route } from "../types.ts";
import type { Drives } from "./carry.ts";
import {
  kindOfRow,
  onRoute,
  type Place,
  type PlaceKind,
  pairsOf,
  placesOf,
  type RouteLine,
  routeLine,
} from "./places.ts";
import {
  checked,
  flat,
  type RoadsUrls,
  type RoadsWorker,
  startWorker,
  type Watch,
  watched,
} from "./program.ts";
import type { Network } from "./read.ts";

export interface RouterOptions extends RoadsUrls {
  /** Of the largest machine. Roads and barriers with a lower limit are closed to all. */
  size?: Size;
}

export interface Measured {
  /** With `distancesKm` and `durationsMin`. */
  problem: Problem;
  /** The places that are far from any road, or outside the file. */
  warnings: (PlaceWarning & { kind: PlaceKind; id: string })[];
}

export interface Drawing {
  /** For each road: its class from track (0) to motorway (3), the number of its points, and their locations. */
  roads: Float64Array;
  villages: Village[];
}

/** Finds the ways on one network, in a worker of its own that starts on first use. */
export class Router {
  readonly #worker: RoadsWorker;
  readonly #network: Network;
  readonly #size: string;
  /** A worker that was cancelled or has crashed is replaced, and the new one needs the network again. */
  #loaded?: { thread: unknown; done: Promise<void> };

  constructor(network: Network, options: RouterOptions = {}) {
    this.#worker = startWorker(options);
    this.#network = network;
    this.#size = toJson(options.size ?? {});
  }

  /** The problem with both road tables, in place of any that it had. */
  measure(input: ProblemInput, watch: Watch = {}): Promise<Measured> {
    return watched(this.#worker, watch, async () => {
      const problem = await checked(this.#worker, input);
      const places = placesOf(problem);
      const entrances = await this.entrances(places);
      const tables = await (await this.#ready()).call(
        "table",
        flat(entrances.map(({ location }) => location)),
      );
      const [distancesKm = [], durationsMin = []] = tables.map((cells) =>
        new RoadTable({ size: places.length, cells }).rows(),
      );
      const warnings = places.flatMap(({ id }, row) => {
        const warning = entrances[row]?.warning;
        return warning ? [{ ...warning, kind: kindOfRow(problem, row), id }] : [];
      });
      return { problem: { ...problem, distancesKm, durationsMin }, warnings };
    });
  }

  /** The line of each route of a plan that `solve` or `evaluate` gave. */
  async lines(input: ProblemInput, { routes }: Pick<Plan, "routes">): Promise<RouteLine[]> {
    const problem = await checked(this.#worker, input);
    const places = placesOf(problem);
    const entrances = await this.entrances(places);
    const byId = new Map(
      places.map(({ id }, row) => [`${kindOfRow(problem, row)} ${id}`, entrances[row]?.location]),
    );
    const lineOf = async (route: Route) =>
      routeLine(route, await this.legs(pairsOf(onRoute(route, (kind, id) => byId.get(`${kind} ${id}`)))));
    return Promise.all(routes.map(lineOf));
  }

  /** Where each place is entered. */
  async entrances(places: Place[]): Promise<Entrance[]> {
    const asked = places.map(({ id, name, location, gate, boundary }) => ({
      name: name || id,
      location,
      gate,
      boundary,
    }));
    return JSON.parse(await (await this.#ready()).call("entrances", toJson(asked)));
  }

  /** For each of `places`, which are positions in `entrances`, its row and its column of the tables. */
  async drives(entrances: Location[], places: number[]): Promise<Drives[]> {
    const found = await (await this.#ready()).call("rowsAndColumns", flat(entrances), places);
    const half = 2 * entrances.length;
    return found.map((both) => ({ distancesKm: both.subarray(0, half), durationsMin: both.subarray(half) }));
  }

  /** For each pair of entrances, the line from the first to the second. */
  async legs(pairs: [Location, Location][]): Promise<Location[][]> {
    return JSON.parse(await (await this.#ready()).call("lines", flat(pairs.flat())));
  }

  /** All roads and villages, for a map. */
  async drawing(): Promise<Drawing> {
    const { roads, villages } = await (await this.#ready()).call("drawing");
    return { roads, villages: JSON.parse(villages) };
  }

  /** Ends the worker. */
  dispose(): void {
    this.#worker.dispose();
  }

  async #ready(): Promise<RoadsWorker> {
    const worker = this.#worker;
    if (!worker.thread || worker.thread !== this.#loaded?.thread) {
      const done = worker.call("load", this.#network, this.#size);
      this.#loaded = { thread: worker.thread, done };
    }
    await this.#loaded.done;
    return worker;
  }
}
