/** Which outside servers a planner may ask. All are off until the user turns them on. */

import { cached } from "../element/lookup.ts";
import type { Tiles } from "../element/state.ts";
import type { Store } from "../element/store.ts";
import { recall, remember } from "../views/scenarios/memory.ts";

const STORAGE_KEY = "servers.v1";

export const OPEN_STREET_MAP: Tiles = {
  url: "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
  attribution: "© OpenStreetMap contributors",
};

/** A web address with Leaflet's placeholders for a tile, and no placeholder that Leaflet would throw on. */
export const isTileUrl = (url: string) =>
  /^https?:\/\/[^/]/i.test(url) &&
  [/\{z\}/, /\{x\}/, /\{-?y\}/].every((mark) => mark.test(url)) &&
  URL.canParse(url.replace(/\{([sxyzr]|-y)\}/g, "0")) &&
  !url.replace(/\{([sxyzr]|-y)\}/g, "").includes("{");

export const settingsOf = cached((_: Store) => ({
  tiles: OPEN_STREET_MAP,
  tilesOn: false,
  osrmUrl: "",
  osrmOn: false,
}));

export function changeSettings(store: Store, patch: Partial<ReturnType<typeof settingsOf>>) {
  const settings = Object.assign(settingsOf(store), patch);
  store.set({ tiles: settings.tilesOn ? settings.tiles : undefined });
  if (store.state.storage) remember("localStorage", STORAGE_KEY, JSON.stringify(settings));
}

export function restoreSettings(store: Store) {
  try {
    const saved = store.state.storage && JSON.parse(recall("localStorage", STORAGE_KEY) ?? "null");
    if (saved && isTileUrl(saved.tiles.url)) changeSettings(store, saved);
  } catch {
    // Unreadable settings leave every server off.
  }
}
