/** Fills rows and columns of the road tables from an OSRM server, page by page. */

import { Failure } from "../failure.ts";
import type { Location } from "../inputs.ts";
import { RoadTable } from "../tables/table.ts";
import type { Problem } from "../types.ts";
import { type Drives, rearranged } from "./carry.ts";
import { codeOf, type Drive, MOST_COORDINATES, MOST_PAIRS, NO_ROAD, type Osrm } from "./osrm.ts";
import { NO_ROAD_KM, placesOf, spotOf } from "./places.ts";

/** As for the built-in router. */
const MAX_PLACES = 5000;

/** Rows and columns of the tables that one request asks for. */
type Page = [sources: number[], destinations: number[]];

const chunks = <T>(list: T[], size: number) =>
  Array.from({ length: Math.ceil(list.length / size) }, (_, index) =>
    list.slice(index * size, (index + 1) * size),
  );
const halves = <T>(list: T[]) => chunks(list, Math.ceil(list.length / 2));

/** The shorter list is cut into parts of a square page's side, and the longer into what then fits. */
function paged(sources: number[], destinations: number[]): Page[] {
  if (sources.length === 0 || destinations.length === 0) return [];
  const short = Math.min(sources.length, destinations.length, Math.sqrt(MOST_PAIRS));
  const long = Math.min(Math.floor(MOST_PAIRS / short), MOST_COORDINATES - short);
  const isWide = sources.length <= destinations.length;
  const columns = chunks(destinations, isWide ? long : short);
  return chunks(sources, isWide ? short : long).flatMap((rows) => columns.map((some): Page => [rows, some]));
}

const drivesOf = (cells: number): Drives => ({
  distancesKm: new Float64Array(cells),
  durationsMin: new Float64Array(cells),
});

/** One measuring job. After a failure or a cancel, `run` goes on from the page that it had reached. */
export class Measurement {
  readonly problem: Problem;
  readonly #osrm: Osrm;
  readonly #points: Location[];
  /** All of both tables, row after row; or else the drives of some places. */
  readonly #whole?: Drives;
  readonly #some: Map<number, Drives>;
  readonly #pages: Page[];
  readonly #offRoad = new Set<number>();
  #done = 0;

  /** Measures the given rows and their columns in the problem's tables; by default, new tables. */
  constructor(osrm: Osrm, problem: Problem, rows?: number[]) {
    this.problem = problem;
    this.#osrm = osrm;
    this.#points = placesOf(problem).map(spotOf);
    const count = this.#points.length;
    if (count > MAX_PLACES) {
      throw new Failure((t) =>
        t(
          "Road distances take {limit} places at most, not {count}. Split the problem, or set a detourFactor.",
          {
            limit: MAX_PLACES,
            count,
          },
        ),
      );
    }
    this.#whole = rows ? undefined : drivesOf(count * count);
    this.#some = new Map(rows?.map((row) => [row, drivesOf(2 * count)]));
    const all = [...this.#points.keys()];
    const others = all.filter((row) => !this.#some.has(row));
    this.#pages = rows ? [...paged(rows, all), ...paged(others, rows)] : paged(all, all);
  }

  /** The problem with the measured tables. `onProgress` gets the share that is done, from 0 to 1. */
  async run(signal: AbortSignal, onProgress?: (share: number) => void): Promise<Problem> {
    for (const page of this.#pages.slice(this.#done)) {
      onProgress?.(this.#done / this.#pages.length);
      await this.#fill(page, signal);
      this.#done++;
    }
    const [whole, size] = [this.#whole, this.#points.length];
    if (!whole)
      return rearranged(
        this.problem,
        [...this.#points.keys()].map((row) => this.#some.get(row) ?? row),
      );
    if (size > 2 && !whole.distancesKm.some((km, cell) => cell % (size + 1) > 0 && km < NO_ROAD_KM)) {
      this.#done = 0;
      this.#offRoad.clear();
      throw new Failure((t) => t("The server knows no roads here. Check that its map covers this region."));
    }
    const rows = (cells: Float64Array) => new RoadTable({ size, cells }).rows();
    return { ...this.problem, distancesKm: rows(whole.distancesKm), durationsMin: rows(whole.durationsMin) };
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
    const pointsOf = (rows: number[]) => rows.map((row) => this.#points[row] as Location);
    return this.#osrm.table(pointsOf(sources), pointsOf(destinations), signal);
  }

  /** A pair that `table` does not hold has no road. */
  #write([sources, destinations]: Page, table: Drive[][]) {
    const size = this.#points.length;
    const put = (drives: Drives | undefined, cell: number, { km, minutes }: Drive) => {
      if (drives) [drives.distancesKm[cell], drives.durationsMin[cell]] = [km, minutes];
    };
    for (const [i, row] of sources.entries()) {
      for (const [j, column] of destinations.entries()) {
        if (row === column) continue;
        const drive = table[i]?.[j] ?? NO_ROAD;
        put(this.#whole, row * size + column, drive);
        put(this.#some.get(row), column, drive);
        put(this.#some.get(column), size + row, drive);
      }
    }
  }
}
