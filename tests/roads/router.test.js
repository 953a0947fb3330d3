import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { createRouter, fetchRoads, readRoads } from "fieldroute/roads";
import { headerBlock, nodeBlock, wayBlock } from "../../benches/pbf.ts";
import { greatCircleKm, pairsOf } from "../../js/api/roads/places.ts";
import { runCli, tempFolder } from "../support/cli.js";
import { farmOnTheLand, land, osm } from "./land.js";
import { startOverpass } from "./servers.js";

const farm = farmOnTheLand();
const pbf = Buffer.concat([headerBlock(), nodeBlock(land.nodes, 0), wayBlock(land.ways, 0)]);
const astray = structuredClone(farm);
astray.fields[2].location = [11.16, 49.04];
const cwd = tempFolder({
  "farm.json": farm,
  "astray.json": astray,
  "planar.json": { ...farm, coordinates: "planar" },
  "wrong.json": { ...farm, dayz: 1 },
  "elsewhere.json": { coordinates: "wgs84", centers: [{ id: "C", location: [2, 2] }] },
  "land.osm": osm,
  "land.osm.gz": gzipSync(osm),
  "land.osm.pbf": pbf,
  "cut.osm.pbf": pbf.subarray(0, pbf.length - 9),
});
const cli = (line, options) => runCli(line.split(" "), { cwd, ...options });

const network = await readRoads(pbf, farm);
const router = createRouter(network);
after(() => router.dispose());
const { problem: measured } = await router.measure(farm);

test("a path, a Blob, a buffer and every format give one network, with progress", async () => {
  const shares = [];
  const onProgress = (share) => shares.push(share);
  for (const file of [join(cwd, "land.osm.gz"), new Blob([osm]), new TextEncoder().encode(osm).buffer])
    assert.deepEqual(await readRoads(file, JSON.stringify(farm), { onProgress }), network);
  assert.deepEqual([shares[0], shares.at(-1)], [0, 1]);
  await assert.rejects(readRoads(join(cwd, "none.osm"), farm), { code: "ENOENT" });
});

test("the command prints the problem with both tables, as the API gives it", async () => {
  assert.deepEqual(Object.keys(measured), [...Object.keys(farm), "distancesKm", "durationsMin"]);
  assert.ok(measured.distancesKm[0][1] > greatCircleKm(farm.centers[0].location, farm.fields[0].location));
  for (const [file, input] of [["land.osm"], ["land.osm.gz"], ["land.osm.pbf"], ["-", pbf]]) {
    const { code, stdout, stderr } = await cli(`roads farm.json --osm ${file}`, { input });
    assert.deepEqual([code, stderr, JSON.parse(stdout)], [0, "", measured]);
  }
  const { stderr } = await cli("roads astray.json --osm land.osm");
  assert.match(
    stderr,
    /^field F3: F3 lies outside the roads that were read, [23]\.\d km from the nearest\..*\n$/,
  );
});

test("tables that no longer fit the places are replaced", async () => {
  const outdated = { ...farm, distancesKm: [[0]], durationsMin: [[0]] };
  assert.deepEqual((await router.measure(JSON.stringify(outdated))).problem, measured);
});

test("a heavy machine goes round by a stronger bridge", async () => {
  const { distancesKm } = JSON.parse((await cli("roads farm.json --osm land.osm --weight 12.5")).stdout);
  const more = distancesKm.flat().map((km, at) => km - measured.distancesKm.flat()[at]);
  assert.ok(Math.max(...more) > 1);
  assert.deepEqual(JSON.parse((await cli("roads farm.json --osm land.osm --weight 12")).stdout), measured);
});

for (const [line, message] of Object.entries({
  "farm.json": /--osm FILE/,
  "farm.json --osm none.osm": /^none\.osm: There is no such file/,
  "farm.json --osm .": /^\.: This is a folder/,
  "farm.json --osm cut.osm.pbf": /^cut\.osm\.pbf: The file ends too early/,
  "farm.json --osm farm.json": /^farm\.json: This is not OpenStreetMap data/,
  "farm.json --osm land.osm --width 350": /^--width: 350 is too large/,
  "planar.json --osm land.osm": /^coordinates: Roads need longitudes/,
  "wrong.json --osm land.osm": /^dayz: /,
  "land.osm --osm land.osm": /^This is not valid JSON/,
  "elsewhere.json --osm land.osm": /^land\.osm: It covers the land around \[11\.06, 49\.04\]/,
})) {
  test(`roads ${line} is refused`, async () => {
    const { code, stdout, stderr } = await cli(`roads ${line}`);
    assert.deepEqual([code, stdout], [2, ""]);
    assert.match(stderr, message);
  });
}

test("GeoJSON and GPX follow the roads for as far as the plan says", async () => {
  const { stdout: plan, stderr } = await cli("solve - --iterations 3 --seed 1 --summary", {
    input: JSON.stringify(measured),
  });
  assert.doesNotMatch(stderr, /estimate/);
  assert.match(
    (await cli("solve farm.json --iterations 1 --summary")).stderr,
    /^[\d.]+ km, a straight-line estimate$/m,
  );
  const folder = tempFolder({ "problem.json": measured, "plan.json": plan, "land.osm": osm });
  const exported = async (format) =>
    (await cli(`export ${format} problem.json plan.json --osm land.osm`, { cwd: folder })).stdout;
  const map = JSON.parse(await exported("geojson"));
  const routes = map.features.filter(({ properties }) => properties.kind === "route");
  assert.equal(routes.length, 2);
  for (const { geometry, properties } of routes) {
    const km = pairsOf(geometry.coordinates).reduce((sum, pair) => sum + greatCircleKm(...pair), 0);
    assert.ok(Math.abs(km - properties.km) < 0.01, `${km} km, not ${properties.km}`);
  }
  const gpx = await exported("gpx");
  const points = [...gpx.matchAll(/<trkpt lat="(.*?)" lon="(.*?)"/g)].map(([, lat, lon]) => [+lon, +lat]);
  assert.deepEqual(
    points,
    routes.flatMap(({ geometry }) => geometry.coordinates),
  );
  for (const text of [map.attribution, gpx]) assert.match(text, /© OpenStreetMap contributors/);
});

test("a cancel ends the work, and the router goes on afterwards", async () => {
  const cancelling = () => {
    const cancel = new AbortController();
    return { signal: cancel.signal, onProgress: () => cancel.abort() };
  };
  await assert.rejects(readRoads(pbf, farm, cancelling()), { name: "AbortError" });
  await assert.rejects(router.measure(farm, cancelling()), { name: "AbortError" });
  assert.deepEqual((await router.measure(farm)).problem, measured);
});

test("5,000 places are measured, and no more", async () => {
  const many = (count) => ({ ...farmOnTheLand(count), machines: [] });
  const { distancesKm } = (await router.measure(many(4999))).problem;
  assert.deepEqual([distancesKm.length, distancesKm[3].slice(0, 13)], [5000, measured.distancesKm[3]]);
  await assert.rejects(router.measure(many(5000)), /5000 places at most, not 5001/);
});

test("a damaged network is refused", async (t) => {
  const damaged = createRouter(network.subarray(0, 500));
  t.after(() => damaged.dispose());
  for (const _ of [1, 2]) await assert.rejects(damaged.measure(farm), /stored roads are damaged/);
});

async function overpass(t, answer = osm) {
  const server = await startOverpass(answer);
  t.after(server.close);
  return server;
}

test("Overpass is asked once, by name, for the roads around the places", async (t) => {
  const server = await overpass(t);
  assert.deepEqual(await fetchRoads(farm, { server: server.url }), network);
  const [{ method, agent, query }, ...more] = server.requests;
  assert.deepEqual([method, agent, more], ["POST", "fieldroute", []]);
  assert.match(
    query,
    /^\[out:xml\]\[timeout:120\];\(way\[highway~".*track.*"\]\(48\.963\d+,10\.941\d+,49\.11\d+,11\.168\d+\);.*out body qt;$/,
  );
  const wide = { ...farm, centers: [{ id: "yard", location: [12, 50] }] };
  await assert.rejects(fetchRoads(wide, { server: server.url }), /2500 km² at most/);
  assert.equal(server.requests.length, 1);
});

test("a busy server is left alone, and half an answer is no answer", async (t) => {
  for (const [intercept, message, requests] of [
    [(response) => response.writeHead(429).end(), /is busy\. Try again in (30|2\d) s/, 1],
    [
      (response) => response.writeHead(504, { "Retry-After": "600" }).end(),
      /is busy\. Try again in (600|59\d) s/,
      1,
    ],
    [(response) => response.writeHead(400).end(), /HTTP status 400/, 2],
    [(response) => response.end("<html>Sign in</html>"), /not OpenStreetMap data/, 2],
    [
      (response) =>
        response.end(osm.replace("</osm>", "<remark>runtime error: out of memory</remark></osm>")),
      /gave up/,
      2,
    ],
    [(response) => [response.write(osm.slice(0, 9999), () => response.destroy())], /does not answer/, 2],
  ]) {
    const server = Object.assign(await overpass(t), { intercept });
    for (const _ of [1, 2]) await assert.rejects(fetchRoads(farm, { server: server.url }), message);
    assert.equal(server.requests.length, requests);
  }
});
