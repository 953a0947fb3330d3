/** The places of a problem, as its road tables have them. */

import type { Location } from "../inputs.ts";
import type { Center, Field, Problem, Route, Stop } from "../types.ts";

export type PlaceKind = "center" | "field" | "station";

export type Place = Center & Pick<Field, "gate" | "boundary">;

/** Stands for a pair with no road between them: a table holds finite numbers only. */
export const NO_ROAD_KM = 1_000_000;

const EARTH_RADIUS_KM = 6371.0088;
const RADIANS = Math.PI / 180;

/** Centers, fields, then stations: the order of a table's rows. */
export const placesOf = ({ centers, fields = [], stations }: Problem): Place[] => [
  ...centers,
  ...fields,
  ...(stations ?? []),
];

export const kindOfRow = ({ centers, fields = [] }: Problem, row: number): PlaceKind =>
  row < centers.length ? "center" : row < centers.length + fields.length ? "field" : "station";

/** The point that distances are measured to. */
export const spotOf = ({ gate, location }: Place): Location => gate ?? location;

export const withoutTables = ({ distancesKm: _, durationsMin: __, ...problem }: Problem): Problem => problem;

/** Where a route sets out, its stops with any refill or stay before them, and its center unless it stays out. */
export function onRoute<Found>(
  route: Route,
  find: (kind: PlaceKind, id: string, stop?: Stop) => Found | undefined,
): Found[] {
  const home = find("center", route.center);
  const first = route.from === undefined ? home : find("field", route.from);
  const stops = route.stops.flatMap((stop) => {
    const id = stop.refill?.station;
    const between = id === undefined ? id : (find("station", id, stop) ?? find("center", id, stop));
    return [between, find("field", stop.field, stop)];
  });
  return [first, ...stops, route.staysOut ? undefined : home].filter((each) => each !== undefined);
}

/** Each item with the one after it. */
export const pairsOf = <Item>(items: Item[]) =>
  items.slice(1).map((to, at): [Item, Item] => [items[at] as Item, to]);

export function greatCircleKm([lon1, lat1]: Location, [lon2, lat2]: Location): number {
  const across =
    Math.cos(lat1 * RADIANS) * Math.cos(lat2 * RADIANS) * Math.sin(((lon2 - lon1) * RADIANS) / 2) ** 2;
  const haversine = Math.sin(((lat2 - lat1) * RADIANS) / 2) ** 2 + across;
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(haversine)));
}

/** A route's way on the roads. */
export interface RouteLine extends Pick<Route, "machine" | "unit" | "day"> {
  line: Location[];
}

export function routeLine({ machine, unit, day }: Route, legs: Location[][]): RouteLine {
  const line = legs.flat().filter((point, at, all) => `${point}` !== `${all[at - 1]}`);
  return { machine, unit, day, line };
}
