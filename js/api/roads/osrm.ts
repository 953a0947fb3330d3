/** A client for the table and route services of OSRM's HTTP API, version 1. */

import { Failure } from "../failure.ts";
import { greatCircleKm, NO_ROAD_KM, type Point } from "./matrix.ts";

/** What `osrm-routed` takes in one table request unless it was started with a larger `--max-table-size`. */
export const MAX_COORDINATES = 100;

/** OSRM moves each place to the nearest road, however far. Beyond this the place is off the server's map. */
const MAX_SNAP_METERS = 10_000;
const LONGEST_PAUSE_MS = 30_000;

export interface Retries {
  /** The pause before each further try. */
  pausesMs: number[];
  timeoutMs: number;
}

interface Reply {
  code?: string;
  message?: string;
  distances?: (number | null)[][];
  sources?: { distance?: number }[];
  destinations?: { distance?: number }[];
  waypoints?: { location?: Point }[];
  routes?: { geometry?: { coordinates?: Point[] } }[];
}

/** A reply with one of OSRM's error codes, such as `TooBig`. */
class Refusal extends Failure {
  readonly code: string;

  constructor(host: string, code: string, message?: string) {
    const reason = `${code}${message ? `: ${message}` : ""}`.slice(0, 200);
    super((t) => t("{host} refused the request ({reason}).", { host, reason }));
    this.code = code;
  }
}

/** OSRM's own code for an error, when it gave one. */
export const codeOf = (error: unknown) => (error instanceof Refusal ? error.code : undefined);

const unreadable = () => new Failure((t) => t("The reply is not from an OSRM server. Check the address."));
const written = (point: Point) => point.map((degrees) => degrees.toFixed(6)).join();
const isPoint = (point: unknown) =>
  Array.isArray(point) && Number.isFinite(point[0]) && Number.isFinite(point[1]);

function pause(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = () => {
      clearTimeout(timer);
      signal.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, ms);
    signal.addEventListener("abort", end);
  });
}

function parse(body: string): Reply {
  try {
    return JSON.parse(body) ?? {};
  } catch {
    return {};
  }
}

/** A route comes as one line. Each leg ends where the rest of the line first comes closest to its stop. */
function cutAt(stops: Point[], line: Point[]): Point[][] {
  let rest = line;
  return stops.slice(1).map(([lon, lat]) => {
    const gaps = rest.map((point) => Math.hypot(point[0] - lon, point[1] - lat));
    const end = gaps.indexOf(gaps.reduce((least, gap) => Math.min(least, gap), Infinity));
    const leg = rest.slice(0, end + 1);
    rest = rest.slice(end);
    return leg;
  });
}

export class Osrm {
  readonly #base: URL;
  readonly #profile: string;
  readonly #retries: Retries;

  /** `address` is the server's root, or any request to it: then its profile is used too. */
  constructor(address: string, retries: Retries = { pausesMs: [500, 1000, 2000], timeoutMs: 20_000 }) {
    if (!/^https?:\/\//i.test(address.trim()) || !URL.canParse(address)) {
      throw new Failure((t) => t("The server's address must start with http:// or https://."));
    }
    this.#base = new URL(address);
    const service = /\/(?:table|route|nearest)\/v1(?:\/([^/]+))?.*$/.exec(this.#base.pathname);
    this.#base.pathname = this.#base.pathname.slice(0, service?.index);
    this.#profile = service?.[1] ?? "driving";
    this.#retries = retries;
  }

  /** Road distances in km from each source to each destination, in one request. */
  async table(sources: Point[], destinations: Point[], signal: AbortSignal): Promise<number[][]> {
    const spots = [...new Set([...sources, ...destinations].map(written))];
    const indices = (points: Point[]) => points.map((point) => spots.indexOf(written(point))).join(";");
    const options = `annotations=distance&sources=${indices(sources)}&destinations=${indices(destinations)}`;
    // OSRM refuses a table of one coordinate.
    const reply = await this.#ask("table", spots.length > 1 ? spots : [...spots, ...spots], options, signal);
    if (!reply.distances)
      throw new Failure((t) => t("The server gives no distances. It needs OSRM 5.18 or later."));
    const isOffMap = (waypoint?: { distance?: number }) => (waypoint?.distance ?? 0) > MAX_SNAP_METERS;
    return sources.map((from, row) =>
      destinations.map((to, column) => {
        const meters = reply.distances?.[row]?.[column];
        if (meters === null || isOffMap(reply.sources?.[row]) || isOffMap(reply.destinations?.[column])) {
          return NO_ROAD_KM;
        }
        if (typeof meters !== "number") throw unreadable();
        // OSRM is known to give a negative distance now and then, mostly for two places on one road segment.
        return Math.round((meters < 0 ? 1000 * greatCircleKm(from, to) : meters) * 10) / 10_000;
      }),
    );
  }

  /** The line along the roads from each of `points` to the next. */
  async legs(points: Point[], signal: AbortSignal): Promise<Point[][]> {
    // A table lets a machine turn round at a field, so the line must too.
    const options = "overview=full&geometries=geojson&continue_straight=false";
    const legs: Point[][] = [];
    for (let first = 0; first < points.length - 1; first += MAX_COORDINATES - 1) {
      const stops = points.slice(first, first + MAX_COORDINATES);
      const reply = await this.#ask("route", stops.map(written), options, signal);
      const line = reply.routes?.[0]?.geometry?.coordinates;
      const onRoad = stops.map((stop, index) => reply.waypoints?.[index]?.location ?? stop);
      if (!Array.isArray(line) || !line.every(isPoint) || !onRoad.every(isPoint)) throw unreadable();
      legs.push(...cutAt(onRoad, line));
    }
    return legs;
  }

  async #ask(service: string, spots: string[], options: string, signal: AbortSignal): Promise<Reply> {
    const url = new URL(this.#base);
    url.pathname = `${url.pathname.replace(/\/+$/, "")}/${service}/v1/${this.#profile}/${spots.join(";")}`;
    url.search = [options, url.search.slice(1)].filter(Boolean).join("&");
    for (let tries = 0; ; tries++) {
      const answer = await this.#fetch(url, signal);
      signal.throwIfAborted();
      const { status, retryAfterMs = 0, reply = {} } = answer ?? {};
      if (reply.code === "Ok") return reply;
      const mayPass = status === undefined || status === 408 || status === 429 || status >= 500;
      const pauseMs = this.#retries.pausesMs[tries];
      if (!mayPass || pauseMs === undefined) throw this.#failure(status, reply);
      await pause(Math.min(Math.max(pauseMs, retryAfterMs), LONGEST_PAUSE_MS), signal);
    }
  }

  /** Nothing when the connection fails, breaks off or takes too long. */
  async #fetch(url: URL, signal: AbortSignal) {
    try {
      const either = AbortSignal.any([signal, AbortSignal.timeout(this.#retries.timeoutMs)]);
      const response = await fetch(url, { signal: either, credentials: "omit" });
      const retryAfterMs = 1000 * Number(response.headers.get("Retry-After")) || 0;
      return { status: response.status, retryAfterMs, reply: parse(await response.text()) };
    } catch {
      return undefined;
    }
  }

  #failure(status: number | undefined, { code, message }: Reply): Failure {
    const host = this.#base.host;
    if (status === undefined) {
      return new Failure((t) => t("{host} does not answer. Check the address and the connection.", { host }));
    }
    if (status === 429)
      return new Failure((t) => t("{host} gets too many requests. Try again later.", { host }));
    if (code) return new Refusal(host, code, message);
    if (status < 400 || status === 404) return unreadable();
    return new Failure((t) => t("{host} answered with HTTP status {status}.", { host, status }));
  }
}
