import assert from "node:assert/strict";
import { after, test } from "node:test";
import { createPlanner } from "fieldroute";
import { isPrivate } from "../../js/api/roads/address.ts";
import { carryTables, estimating } from "../../js/api/roads/carry.ts";
import { Measurement } from "../../js/api/roads/measurement.ts";
import { Osrm } from "../../js/api/roads/osrm.ts";
import { greatCircleKm, NO_ROAD_KM, placesOf } from "../../js/api/roads/places.ts";
import { gridMeters, startOsrm } from "./servers.js";

const planner = await createPlanner({ workers: 1 });
after(() => planner.dispose());
const carried = (previous, next) =>
  carryTables(
    previous,
    next,
    estimating((...asked) => planner.estimateRoads(...asked)),
  );

const never = new AbortController().signal;
const quick = { pausesMs: [1, 1, 1], timeoutMs: 60_000 };

function farm(places) {
  const spot = (i) => [(116_000 + ((i * 37) % 401)) / 1000, (36_000 + ((i * 53) % 307)) / 1000];
  const [center, ...fields] = Array.from({ length: places }, (_, i) => ({
    id: `P${i}`,
    location: spot(i),
    areaHa: 1,
  }));
  return {
    coordinates: "wgs84",
    centers: [{ id: center.id, location: center.location }],
    machines: [],
    fields,
  };
}

function assertMatrix(problem, meters = gridMeters) {
  const points = placesOf(problem).map((place) => place.location);
  assert.equal(problem.distancesKm.length, points.length);
  for (const [i, from] of points.entries()) {
    const expected = points.map((to, j) => (i === j ? 0 : (meters(from, to) ?? NO_ROAD_KM * 1000) / 1000));
    const isNear = (row, others, within) => row.every((value, j) => Math.abs(value - others[j]) <= within);
    assert.ok(isNear(problem.distancesKm[i], expected, 0.00051), `row ${i}`);
    // The mock drives at 36 km/h.
    const minutes = expected.map((km) => (km < NO_ROAD_KM ? km / 0.6 : km));
    assert.ok(isNear(problem.durationsMin[i], minutes, 0.0051), `minutes of row ${i}`);
  }
}

async function setUp(t, changes) {
  const server = await startOsrm(changes);
  t.after(server.close);
  const osrm = new Osrm(server.url, quick);
  return { server, osrm, measure: (problem, rows) => new Measurement(osrm, problem, rows).run(never) };
}

const moved = (problem, index, location) => ({
  ...problem,
  fields: problem.fields.with(index, { ...problem.fields[index], location }),
});
const cutOff = (spot) => (from, to) =>
  [`${from}`, `${to}`].includes(`${spot}`) ? null : gridMeters(from, to);

for (const [places, requests] of [
  [2, 1],
  [100, 1],
  [101, 4],
  [1000, 100],
]) {
  test(`${places} places are measured in ${requests} requests of at most 10,000 pairs`, async (t) => {
    const { server, osrm } = await setUp(t);
    const shares = [];
    assertMatrix(await new Measurement(osrm, farm(places)).run(never, (share) => shares.push(share)));
    assert.equal(server.requests.length, requests);
    assert.ok(server.requests.every(({ points }) => points.length <= 250));
    assert.deepEqual(
      shares,
      server.requests.map((_, done) => done / requests),
    );
  });
}

test("a moved field gets estimates at once, and then only its row and column are asked for", async (t) => {
  const { server, measure } = await setUp(t);
  const before = await measure(farm(130));
  assert.deepEqual(await planner.estimatedPlaces(before), []);
  const next = await carried(before, moved(before, 6, [116.5, 36.5]));
  assert.deepEqual(await planner.estimatedPlaces(next), [7]);
  assert.equal(next.distancesKm[3][4], before.distancesKm[3][4]);
  // Saved problems hold estimates by this formula, and Rust must know them as its own.
  const estimate = 1.35 * greatCircleKm([116.5, 36.5], [116, 36]);
  for (const km of [next.distancesKm[0][7], next.distancesKm[7][0]])
    assert.ok(Math.abs(km - estimate) < 1e-10);

  server.requests.length = 0;
  assertMatrix(await measure(next, [7]));
  const pairs = server.requests.reduce(
    (sum, asked) => sum + asked.sources.length * asked.destinations.length,
    0,
  );
  assert.equal(pairs, 2 * 130 - 1);
  assertMatrix(before);
});

test("the matrix follows deleted, reordered, renamed and copied places", async (t) => {
  const before = await (await setUp(t)).measure(farm(6));
  const [a, b, , d] = before.fields;
  const fields = [d, { ...a, id: "renamed" }, b, { ...b, id: "second half" }];
  assertMatrix(await carried(before, { ...before, fields }));
  const renamed = { ...before, name: "Tuesday" };
  assert.equal(await carried(before, renamed), renamed);
});

test("places that share a location keep their own rows of a given matrix", async () => {
  const [center, a, b] = ["C", "A", "B"].map((id) => ({ id, location: [0, 0] }));
  const distancesKm = [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? 0 : 10 * i + j)));
  const before = { centers: [center], fields: [a, b], distancesKm };
  assert.deepEqual((await carried(before, { ...before, fields: [a] })).distancesKm.flat(), [0, 1, 10, 0]);
});

test("null, a place with no road near it, and a place off the server's map all mean no road", async (t) => {
  const problem = farm(120);
  const spot = problem.fields[70].location;
  const isSpot = (point) => `${point}` === `${spot}`;
  const ways = [
    { meters: cutOff(spot) },
    { isOffRoad: isSpot },
    { snapMeters: (point) => (isSpot(point) ? 9e4 : 0) },
  ];
  for (const changes of ways) {
    const { server, measure } = await setUp(t, changes);
    assertMatrix(await measure(problem), cutOff(spot));
    assert.ok(server.requests.length < 30);
  }
});

test("the way from each place to its road counts, and a gate stands in for its field", async (t) => {
  const { server, measure } = await setUp(t, {
    meters: () => 0,
    snapMeters: ([lon]) => (lon > 116 ? 2760 : 2000),
  });
  const problem = farm(3);
  problem.fields[1].gate = problem.fields[0].location;
  const { distancesKm, durationsMin } = await measure(problem);
  assert.deepEqual(
    [distancesKm[0], distancesKm[1], durationsMin[0]],
    [
      [0, 4.76, 4.76],
      [4.76, 0, 0],
      [0, 28.56, 28.56],
    ],
  );
  assert.equal(server.requests[0].points.length, 2);
});

test("requests to a public server keep their distance, also from one job to the next", async (t) => {
  const times = [];
  const { server } = await setUp(t, { intercept: () => void times.push(performance.now()) });
  const began = performance.now();
  for (const places of [101, 2])
    await new Measurement(new Osrm(server.url, { ...quick, gapMs: 60 }), farm(places)).run(never);
  assert.equal(times.length, 5);
  for (const [turn, time] of times.entries()) assert.ok(time - began >= turn * 58);
  const own = [
    "localhost:5000",
    "127.0.0.1",
    "[::1]",
    "192.168.1.9",
    "10.0.0.2",
    "172.20.0.3",
    "osrm",
    "barn.local",
  ];
  const shared = [
    "router.example.org",
    "172.32.0.1",
    "10.example.org",
    "localhost.example.org",
    "[2001:db8::1]",
  ];
  assert.deepEqual(
    [...own, ...shared].filter((host) => isPrivate(new URL(`http://${host}`))),
    own,
  );
});

test("a server with a smaller table limit gets smaller pages", async (t) => {
  assertMatrix(await (await setUp(t, { maxTableSize: 25 })).measure(farm(40)));
});

test("a negative distance becomes the straight line", async (t) => {
  const { distancesKm } = await (await setUp(t, { meters: () => -86.8 })).measure(farm(2));
  assert.ok(Math.abs(distancesKm[0][1] - greatCircleKm([116, 36], [116.037, 36.053])) < 1e-3);
  assert.ok(Math.abs(greatCircleKm([0, 0], [0, 1]) - 111.195) < 1e-3);
});

test("a busy server, a broken connection and a gateway error are tried again after growing pauses", async (t) => {
  const faults = [
    (r) => r.writeHead(429).end(),
    (r) => r.destroy(),
    (r) => r.writeHead(502).end("<h1>Bad gateway"),
  ];
  const times = [];
  const intercept = (response) => times.push(performance.now()) && faults.shift()?.(response);
  const { server } = await setUp(t, { intercept });
  assertMatrix(
    await new Measurement(new Osrm(server.url, { ...quick, pausesMs: [20, 40, 80] }), farm(3)).run(never),
  );
  assert.equal(times.length, 4);
  for (const [i, pause] of [20, 40, 80].entries()) assert.ok(times[i + 1] - times[i] >= pause - 2);
});

test("a server that never answers is given up on", async (t) => {
  const { server } = await setUp(t, { intercept: () => true });
  const osrm = new Osrm(server.url, { pausesMs: [1], timeoutMs: 30 });
  await assert.rejects(new Measurement(osrm, farm(3)).run(never), /does not answer/);
});

for (const [status, body, requests, message] of [
  [
    400,
    '{"code":"InvalidOptions","message":"Options are invalid"}',
    1,
    /InvalidOptions: Options are invalid/,
  ],
  [400, '{"code":"NotImplemented"}', 1, /NotImplemented/],
  [400, '{"code":"NoTable"}', 1, /knows no roads here/],
  [200, '{"code":"Ok","durations":[[0]]}', 1, /gives no distances/],
  [200, '{"code":"Ok","distances":[[0]],"durations":[[0]]}', 1, /not from an OSRM server/],
  [200, "<!doctype html>", 1, /not from an OSRM server/],
  [403, "", 1, /status 403/],
  [429, "", 4, /too many requests/],
  [503, "", 4, /status 503/],
]) {
  test(`HTTP ${status} ${body} is reported after ${requests} tries`, async (t) => {
    const { server, measure } = await setUp(t, {
      intercept: (response) => response.writeHead(status).end(body),
    });
    await assert.rejects(measure(farm(3)), message);
    assert.equal(server.requests.length, requests);
  });
}

test("a cancel ends a request or a pause, and the next run goes on from the same page", async (t) => {
  for (const stall of [() => {}, (response) => response.writeHead(429, { "Retry-After": "3600" }).end()]) {
    const { server, osrm } = await setUp(t);
    const cancel = new AbortController();
    server.intercept = (response) => {
      if (server.requests.length !== 3) return false;
      stall(response);
      setTimeout(() => cancel.abort(), 30);
      return true;
    };
    const measurement = new Measurement(osrm, farm(130));
    await assert.rejects(measurement.run(cancel.signal), { name: "AbortError" });
    assert.equal(server.requests.length, 3);
    assertMatrix(await measurement.run(never));
    assert.equal(server.requests.length, 5);
  }
});

test("a long route is asked for in parts, and cut into its legs", async (t) => {
  const { server, osrm } = await setUp(t);
  const points = placesOf(farm(150)).map((place) => place.location);
  assert.deepEqual(
    await osrm.legs(points, never),
    points.slice(1).map((to, leg) => [points[leg], [to[0], points[leg][1]], to]),
  );
  assert.deepEqual(
    server.requests.map((asked) => asked.points),
    [points.slice(0, 100), points.slice(99)],
  );
});

test("an address may have a path and a profile, and must be http", async (t) => {
  const { server } = await setUp(t);
  for (const [path, start] of [
    ["/maps/", "/maps/table/v1/driving/116"],
    ["/maps/route/v1/tractor/1,2;3,4", "/maps/table/v1/tractor/116"],
  ]) {
    await new Measurement(new Osrm(server.url + path), farm(2)).run(never);
    assert.ok(server.requests.at(-1).pathname.startsWith(start));
  }
  for (const address of ["", "osrm.example", "ftp://osrm.example", "http://"]) {
    assert.throws(() => new Osrm(address), /must start with http/);
  }
  assert.throws(() => new Measurement(new Osrm(server.url), farm(5001)), /5000 places at most/);
});
