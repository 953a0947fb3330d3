/** An OSRM server, an Overpass server and a tile server on loopback, for tests. */

import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

async function listen(handle) {
  const server = createServer((request, response) => {
    response.setHeader("Access-Control-Allow-Origin", "*");
    handle(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}`, close };
}

/** The mock's roads are a grid on which going east is a tenth longer, so that its matrix is not symmetric. */
export function gridMeters([lon1, lat1], [lon2, lat2]) {
  const meters = Math.abs(lon2 - lon1) * (lon2 > lon1 ? 88_000 : 80_000) + Math.abs(lat2 - lat1) * 111_000;
  return Math.round(meters * 10) / 10;
}

const OPTIONS = {
  table: ["annotations", "sources", "destinations"],
  route: ["overview", "geometries", "continue_straight"],
};

function table(osrm, { sources, destinations, options }) {
  const waypoint = (location) => ({ name: "", location, distance: osrm.snapMeters(location) });
  const each = (value) => sources.map((from) => destinations.map((to) => value(from, to)));
  if (sources.length * destinations.length > osrm.maxTableSize ** 2)
    return { code: "TooBig", message: "Too many table coordinates" };
  if ([...sources, ...destinations].includes(undefined)) return { code: "InvalidOptions" };
  const wanted = options.get("annotations")?.split(",") ?? ["duration"];
  const seconds = (from, to) => osrm.meters(from, to) && osrm.meters(from, to) / 10;
  const figures = {
    distances: wanted.includes("distance") ? each(osrm.meters) : undefined,
    durations: wanted.includes("duration") ? each(seconds) : undefined,
  };
  return { code: "Ok", ...figures, sources: sources.map(waypoint), destinations: destinations.map(waypoint) };
}

function route(osrm, { points, options }) {
  if (points.slice(1).some((to, leg) => osrm.meters(points[leg], to) === null)) return { code: "NoRoute" };
  const coordinates = points.flatMap((to, stop) => (stop === 0 ? [to] : [[to[0], points[stop - 1][1]], to]));
  const geometry =
    options.get("geometries") === "geojson" ? { type: "LineString", coordinates } : "a polyline";
  return {
    code: "Ok",
    routes: [{ geometry, legs: [] }],
    waypoints: points.map((location) => ({ location })),
  };
}

function reply(osrm, asked) {
  const { service, points, options } = asked;
  if (!points.every((point) => point.length === 2 && point.every(Number.isFinite)))
    return { code: "InvalidUrl" };
  if (!OPTIONS[service]) return { code: "InvalidService" };
  if (![...options.keys()].every((key) => OPTIONS[service].includes(key))) return { code: "InvalidQuery" };
  if (points.length < 2)
    return { code: "InvalidOptions", message: "Number of coordinates needs to be at least two." };
  if (points.some(osrm.isOffRoad)) return { code: "NoSegment" };
  return (service === "table" ? table : route)(osrm, asked);
}

/**
 * Answers as OSRM's HTTP documentation says. A test may change its properties at any time: `intercept(response, asked)`
 * answers in the server's place when it returns true, and may wait first.
 */
export async function startOsrm(changes = {}) {
  const osrm = {
    maxTableSize: 100,
    meters: gridMeters,
    snapMeters: () => 0,
    isOffRoad: () => false,
    ...changes,
  };
  osrm.requests = [];
  const server = await listen(async (request, response) => {
    const { pathname, searchParams: options } = new URL(request.url, server.url);
    const [service, , profile, spots = ""] = pathname.split("/").slice(-4);
    const points = spots.split(";").map((spot) => spot.split(",").map(Number));
    const [sources, destinations] = ["sources", "destinations"].map((key) =>
      options.has(key) ? Array.from(options.get(key).split(";"), (index) => points[index]) : points,
    );
    const asked = { pathname, service, profile, points, sources, destinations, options };
    osrm.requests.push(asked);
    if (await osrm.intercept?.(response, asked)) return;
    const body = reply(osrm, asked);
    response
      .writeHead(body.code === "Ok" ? 200 : 400, { "Content-Type": "application/json" })
      .end(JSON.stringify(body));
  });
  return Object.assign(osrm, server);
}

/** Answers each query with `answer`, as Overpass takes them: in a form's `data`. `intercept` works as for OSRM. */
export async function startOverpass(answer) {
  const overpass = { requests: [] };
  const server = await listen(async (request, response) => {
    const query = new URLSearchParams(await text(request)).get("data");
    overpass.requests.push({ method: request.method, agent: request.headers["user-agent"], query });
    if (!overpass.intercept?.(response))
      response.writeHead(200, { "Content-Type": "application/osm3s+xml" }).end(answer);
  });
  return Object.assign(overpass, server);
}

/** Serves one plain tile for every path but those under /missing/. */
export async function startTiles() {
  const requests = [];
  const tile = `<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256">
    <path d="M0 0h256v256H0z" fill="#e4ecd4"/><path d="M0 128h256M128 0v256" stroke="#fff" stroke-width="5"/></svg>`;
  const server = await listen((request, response) => {
    requests.push(request.url);
    if (request.url.startsWith("/missing/")) response.writeHead(404).end();
    else response.writeHead(200, { "Content-Type": "image/svg+xml" }).end(tile);
  });
  return { requests, ...server };
}

/** Stops every request of a page's profile that is not for loopback, and adds its address to `stopped`. */
export function keepInside(page, stopped) {
  const isOutside = (url) => url.protocol.startsWith("http") && url.hostname !== "127.0.0.1";
  return page.context().route(isOutside, (route) => {
    stopped.push(route.request().url());
    return route.abort();
  });
}
