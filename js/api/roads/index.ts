// `fieldroute/roads`: road tables and lines from OpenStreetMap, in workers of their own.
import type { Network } from "./read.ts";
import { Router, type RouterOptions } from "./router.ts";

export type { Entrance, PlaceWarning, Size, Village } from "../../../build/wasm/roads/roads.js";
export type { RouteLine } from "./places.ts";
export type { RoadsUrls, Watch } from "./program.ts";
export type { FetchOptions, Network, OsmFile } from "./read.ts";
export { fetchRoads, readRoads } from "./read.ts";
export type { Drawing, Measured, Router, RouterOptions } from "./router.ts";

/** Bad files, problems and sizes reject its calls with an `InvalidInputError`. */
export const createRouter = (network: Network, options?: RouterOptions): Router =>
  new Router(network, options);
