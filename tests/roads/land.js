// Made-up roads, and a problem among them.
import { madeUpRoads, toOsm } from "../../www/state/example-roads.ts";

export const land = madeUpRoads([11, 49], [11.12, 49.08], 20);
export const osm = toOsm(land);

export function farmOnTheLand(count = 12) {
  const spot = (at) =>
    [11.01 + ((at * 379) % 1000) / 10_000, 49.008 + ((at * 613) % 640) / 10_000].map(
      (value) => +value.toFixed(5),
    );
  return {
    name: "Valley farm",
    coordinates: "wgs84",
    centers: [{ id: "yard", location: spot(0) }],
    machines: [{ id: "tractor", center: "yard", count: Math.ceil(count / 6), speedKmh: 30, capacityHa: 14 }],
    fields: Array.from({ length: count }, (_, at) => ({
      id: `F${at + 1}`,
      location: spot(at + 1),
      areaHa: 2,
      durationMin: 20,
    })),
  };
}
