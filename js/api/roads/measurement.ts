/** Fills rows and columns of the road matrix from an OSRM server, page by page. */

import { Failure } from "../failure.ts";
import type { Problem } from "../types.ts";
import { NO_ROAD_KM, type Point, placesOf } from "./matrix.ts";
import { codeOf, MAX_COORDINATES, type Osrm } from "./osrm.ts";

/** Their matrix is some 35 MB of JSON, and a problem may have 50 MB. */
const MAX_PLACES = 2000;

/** Rows and columns of the matrix that one request asks for. */
type Page = [sources: number[], destinations: number[]];

const chunks = <T>(list: T[], size: number) =>
  Array.from({ length: Math.ceil(list.length / size) }, (_, index) =>
    list.slice(index * size, (index + 1) * size),
  );
const halves = <T>(list: T[]) => chunks(list, Math.ceil(list.length / 2));

function paged(sources: number[], destinations: number[]): Page[] {
  if (sources.length === 0 || destinations.length === 0) return [];
  if (new Set([...sources, ...destinations]).size <= MAX_COORDINATES) return [[sources, destinations]];
  const height = Math.min(
    sources.length,
    Math.max(MAX_COORDINATES / 2, MAX_COORDINATES - destinations.length),
  );
  const columns = chunks(destinations, MAX_COORDINATES - height);
  return chunks(sources, height).flatMap((rows) => columns.map((some): Page => [rows, some]));
}

/** One measuring job. After a failure or a cancel, `run` goes on from the page that it had reached. */
export class Measurement {
  readonly problem: Problem;
  readonly #osrm: Osrm;
  readonly #points: Point[];
  readonly #matrix: number[][];
  readonly #pages: Page[];
  readonly #offRoad = new Set<number>();
  #done = 0;

  /** Measures the given rows and their columns; by default, all. */
  constructor(osrm: Osrm, problem: Problem, rows?: number[]) {
    this.problem = problem;
    this.#osrm = osrm;
    this.#points = placesOf(problem).map((place) => place.location);
    const count = this.#points.length;
    if (count > MAX_PLACES) {
      throw new Failure((t) =>
        t("Road distances take {limit} places at most, not {count}.", { limit: MAX_PLACES, count }),
      );
    }
    const all = [...this.#points.keys()];
    const wanted = new Set(rows ?? all);
    const others = all.filter((row) => !wanted.has(row));
    this.#matrix = all.map((row) => problem.distancesKm?.[row]?.slice() ?? new Array(count).fill(0));
    this.#pages = [...paged([...wanted], all), ...paged(others, [...wanted])];
  }

  /** The problem with the measured matrix. `onProgress` gets the share that is done, from 0 to 1. */
  async run(signal: AbortSignal, onProgress?: (share: number) => void): Promise<Problem> {
    for (const page of this.#pages.slice(this.#done)) {
      onProgress?.(this.#done / this.#pages.length);
      await this.#fill(page, signal);
      this.#done++;
    }
    const hasRoad = (row: number[], i: number) => row.some((km, j) => i !== j && km < NO_ROAD_KM);
    if (this.#matrix.length > 2 && !this.#matrix.some(hasRoad)) {
      this.#done = 0;
      this.#offRoad.clear();
      throw new Failure((t) => t("The server knows no roads here. Check that its map covers this region."));
    }
    return { ...this.problem, distancesKm: this.#matrix };
  }

  async #fill(page: Page, signal: AbortSignal): Promise<void> {
    const [sources = [], destinations = []] = page.map((rows) =>
      rows.filter((row) => !this.#offRoad.has(row)),
    );
    this.#write(page, []);
    if (sources.length === 0 || destinations.length === 0) return;
    try {
      this.#write([sources, destinations], await this.#table(sources, destinations, signal));
    } catch (error) {
      const places = [...new Set([...sources, ...destinations])];
      if (codeOf(error) === "TooBig" && places.length > 2) {
        const byRows = sources.length > destinations.length;
        for (const half of halves(byRows ? sources : destinations)) {
          await this.#fill(byRows ? [half, destinations] : [sources, half], signal);
        }
      } else if (codeOf(error) === "NoSegment" && (await this.#findOffRoad(places, signal))) {
        await this.#fill([sources, destinations], signal);
      } else if (codeOf(error) !== "NoTable") {
        throw error;
      }
    }
  }

  /** One place with no road near it fails a whole request, and the reply need not say which: halve until it is found. */
  async #findOffRoad(places: number[], signal: AbortSignal): Promise<boolean> {
    try {
      await this.#table(places.slice(0, 1), places, signal);
      return false;
    } catch (error) {
      if (codeOf(error) !== "NoSegment") throw error;
    }
    const before = this.#offRoad.size;
    if (places.length === 1) this.#offRoad.add(places[0] as number);
    else for (const half of halves(places)) await this.#findOffRoad(half, signal);
    return this.#offRoad.size > before;
  }

  #table(sources: number[], destinations: number[], signal: AbortSignal) {
    const pointsOf = (rows: number[]) => rows.map((row) => this.#points[row] as Point);
    return this.#osrm.table(pointsOf(sources), pointsOf(destinations), signal);
  }

  /** A pair that `table` does not hold has no road. */
  #write([sources, destinations]: Page, table: number[][]) {
    for (const [i, row] of sources.entries()) {
      const target = this.#matrix[row] as number[];
      for (const [j, column] of destinations.entries()) {
        target[column] = row === column ? 0 : (table[i]?.[j] ?? NO_ROAD_KM);
      }
    }
  }
}
