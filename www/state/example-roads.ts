/** A made-up network of roads and tracks, for an example and for tests of any size. */

import type { Location } from "./state.ts";

type Tags = Record<string, string>;

/** The ids of nodes count from 1. */
export interface OsmData {
  nodes: { location: Location; tags?: Tags }[];
  ways: { nodes: number[]; tags: Tags }[];
}

const VILLAGES = [
  "Ashford",
  "Brook End",
  "Coldwell",
  "Downholt",
  "Elmstead",
  "Fernley",
  "Greyling",
  "Hazel Cross",
];

/** From 0 to 1, and always the same for the same numbers. */
function draw(...numbers: number[]) {
  let state = 0;
  for (const number of numbers) {
    state = Math.imul(state ^ (number + 0x9e3779b9), 0x85ebca6b);
    state = Math.imul(state ^ (state >>> 15), 0xc2b2ae35);
  }
  return ((state ^ (state >>> 16)) >>> 0) / 2 ** 32;
}

/** Every eighth line is a main road and every fourth a lane. Between them are tracks, of which some are missing. */
function tagsOf(line: number, luck: number): Tags | undefined {
  if (line % 8 === 2) return { highway: "secondary" };
  if (line % 4 === 2) return { highway: "unclassified" };
  return luck < 0.25
    ? undefined
    : { highway: "track", tracktype: `grade${1 + (Math.floor(luck * 100) % 5)}` };
}

/** A crooked grid over a box, `side` junctions each way. A river cuts it in two, but for the bridges of its roads. */
export function madeUpRoads([west, south]: Location, [east, north]: Location, side: number): OsmData {
  const data: OsmData = { nodes: [], ways: [] };
  const addNode = (x: number, y: number, sway: number, tags?: Tags) => {
    const [across, up] = [x, y].map((value, axis) => {
      const bend =
        0.5 * Math.sin(0.7 * (axis === 0 ? y : x) + axis) + sway * (draw(2 * x, 2 * y, axis) - 0.5);
      return (value + bend) / (side - 1);
    });
    return data.nodes.push({
      location: [west + (across ?? 0) * (east - west), south + (up ?? 0) * (north - south)],
      tags,
    });
  };
  let villages = 0;
  for (let at = 0; at < side * side; at++) {
    const [x, y] = [at % side, Math.floor(at / side)];
    const name = x % 8 === 2 && y % 8 === 2 && draw(x, y) < 0.8 && VILLAGES[villages++];
    addNode(x, y, 0.55, name ? { place: "village", name } : undefined);
  }
  for (let at = 0; at < side * side; at++) {
    const [x, y] = [at % side, Math.floor(at / side)];
    for (const [dx, dy] of [
      [1, 0],
      [0, 1],
    ] as const) {
      const tags = x + dx < side && y + dy < side ? tagsOf(dx ? y : x, draw(x, y, dx, 7)) : undefined;
      const crossesRiver = dy === 1 && y === side >> 1;
      if (!tags || (crossesRiver && tags.highway === "track")) continue;
      if (crossesRiver)
        Object.assign(tags, { bridge: "yes" }, tags.highway === "unclassified" && { maxweight: "12" });
      data.ways.push({
        nodes: [at + 1, addNode(x + dx / 2, y + dy / 2, 0.25), at + 1 + dx + side * dy],
        tags,
      });
    }
  }
  return data;
}

/** For data whose tags need no escaping. */
export function toOsm({ nodes, ways }: OsmData): string {
  const written = (tags: Tags = {}) =>
    Object.entries(tags)
      .map(([key, value]) => `<tag k="${key}" v="${value}"/>`)
      .join("");
  return [
    '<osm version="0.6">',
    ...nodes.map(
      ({ location: [lon, lat], tags }, at) =>
        `<node id="${at + 1}" lon="${lon.toFixed(7)}" lat="${lat.toFixed(7)}">${written(tags)}</node>`,
    ),
    ...ways.map(
      ({ nodes, tags }, at) =>
        `<way id="${at + 1}">${nodes.map((id) => `<nd ref="${id}"/>`).join("")}${written(tags)}</way>`,
    ),
    "</osm>",
  ].join("\n");
}
