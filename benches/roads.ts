// Measures the built router: its tables, and the reading of a large file.
//   npm run build && node --import tsx benches/roads.ts [PROBLEM.json OSM-FILE]
// With a problem and a file, only those are measured.

import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Location } from "../js/api/inputs.ts";
import type { Problem } from "../js/api/types.ts";
import { madeUpRoads, type OsmData, toOsm } from "../www/state/example-roads.ts";
import { headerBlock, nodeBlock, wayBlock } from "./pbf.ts";
import { printHeading, printRow } from "./table.ts";

const LARGE_FILE_BYTES = 300e6;
const [SOUTH_WEST, NORTH_EAST]: [Location, Location] = [
  [11, 49],
  [12.4, 49.9],
];

/** Fields spread evenly over the first `share` of the made-up land's width and height. */
function problemOf(places: number, share = 1): Problem {
  const along = (axis: 0 | 1, turns: number) =>
    SOUTH_WEST[axis] + (0.01 + 0.98 * (turns % 1)) * share * (NORTH_EAST[axis] - SOUTH_WEST[axis]);
  const spot = (at: number): Location => [along(0, 0.7548776662 * at), along(1, 0.569840291 * at)];
  const fields = Array.from({ length: places - 1 }, (_, at) => ({
    id: `F${at}`,
    location: spot(at + 1),
    areaHa: 1,
  }));
  return { coordinates: "wgs84", centers: [{ id: "C", location: spot(0) }], machines: [], fields };
}

/** Roads over the whole land, and as many other nodes as fill the file. Most nodes of a real extract are not on roads either. */
function writeLargeFile(path: string) {
  const roads = madeUpRoads(SOUTH_WEST, NORTH_EAST, 1000);
  writeFileSync(path, headerBlock());
  const inBlocks = <Item>(items: Item[], write: (some: Item[], before: number) => Buffer) =>
    Array.from({ length: Math.ceil(items.length / 8000) }, (_, at) =>
      write(items.slice(8000 * at, 8000 * at + 8000), 8000 * at),
    );
  const ways = Buffer.concat(inBlocks(roads.ways, (some) => wayBlock(some, 0)));
  appendFileSync(path, Buffer.concat(inBlocks(roads.nodes, nodeBlock)));
  for (
    let lastId = roads.nodes.length;
    statSync(path).size + ways.length < LARGE_FILE_BYTES;
    lastId += 8000
  ) {
    const anywhere = (axis: 0 | 1) =>
      SOUTH_WEST[axis] + Math.random() * (NORTH_EAST[axis] - SOUTH_WEST[axis]);
    const nodes: OsmData["nodes"] = Array.from({ length: 8000 }, () => ({
      location: [anywhere(0), anywhere(1)],
    }));
    appendFileSync(path, nodeBlock(nodes, lastId));
  }
  appendFileSync(path, ways);
}

/** In a process of its own, so that its memory is its own. */
async function measureHere(problemPath: string, osmPath: string, what: string) {
  const address = new URL("../dist/roads.js", import.meta.url).href;
  const { createRouter, readRoads }: typeof import("../js/api/roads/index.ts") = await import(address);
  const problem: Problem = JSON.parse(readFileSync(problemPath, "utf8"));
  const seconds = (since: number) => `${((performance.now() - since) / 1000).toFixed(2)} s`;
  let began = performance.now();
  const network = await readRoads(osmPath, problem);
  const read = [seconds(began), `${Math.round(process.resourceUsage().maxRSS / 1000)} MB`];
  began = performance.now();
  const router = createRouter(network);
  await router.measure(problem);
  const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;
  const places = problem.centers.length + problem.fields.length;
  printRow([
    what,
    megabytes(statSync(osmPath).size),
    ...read,
    megabytes(network.length),
    places,
    seconds(began),
  ]);
  router.dispose();
}

function measure(...args: [problemPath: string, osmPath: string, what: string]) {
  execFileSync(process.execPath, ["--import=tsx", fileURLToPath(import.meta.url), ...args], {
    stdio: "inherit",
  });
}

const heading = () =>
  printHeading("Roads", ["Network", "File", "Read in", "Memory", "Kept", "Places", "Both tables"]);

export async function printRoads(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "fieldroute-roads-"));
  const [problem, osm] = [join(folder, "problem.json"), join(folder, "roads.osm")];
  const run = (what: string, places: number, share?: number) => {
    writeFileSync(problem, JSON.stringify(problemOf(places, share)));
    measure(problem, osm, what);
  };
  try {
    heading();
    const roads = madeUpRoads(SOUTH_WEST, NORTH_EAST, 450);
    writeFileSync(osm, toOsm(roads));
    for (const places of [2000, 5000]) run("202,500 junctions", places);
    // With no faster roads to gather the ways, shortcuts help the least.
    writeFileSync(
      osm,
      toOsm({ ...roads, ways: roads.ways.map(({ nodes }) => ({ nodes, tags: { highway: "track" } })) }),
    );
    run("The same, all roads alike", 2000);
    writeLargeFile(osm);
    run("1,000,000 junctions, a corner used", 300, 0.15);
    run("The same, all of it used", 300);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [problemPath, osmPath, what] = process.argv.slice(2);
  if (!problemPath || !osmPath) await printRoads();
  else {
    if (!what) heading();
    await measureHere(problemPath, osmPath, what ?? "As given");
  }
}
