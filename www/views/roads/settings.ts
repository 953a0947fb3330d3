/** Which outside servers a planner may ask. All are off until the user turns them on. */

import type { Size } from "../../../js/api/roads/index.ts";
import { isTileUrl, OPEN_STREET_MAP } from "../../../js/api/tiles.ts";
import { cached } from "../../state/lookup.ts";
import type { Store } from "../../state/store.ts";
import { recall, remember } from "../../state/web-storage.ts";

const STORAGE_KEY = "servers.v1";

export const settingsOf = cached((_: Store) => ({
  tiles: OPEN_STREET_MAP,
  tilesOn: false,
  osrmUrl: "",
  osrmOn: false,
  /** Empty for the public one. */
  overpassUrl: "",
  /** For the next roads that are read. */
  size: {} as Size,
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
