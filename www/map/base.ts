/** Leaflet, which does the panning, zooming and tiles. Everything else is drawn on canvases of our own. */

import { CRS, Map as LeafletMap, type MapOptions, TileLayer } from "leaflet";
import styles from "leaflet/dist/leaflet.css?inline";
import { unsafeCSS } from "lit";
import type { Coordinates } from "../../js/api/types.ts";
import type { Tiles } from "../state/state.ts";

export const leafletStyles = unsafeCSS(styles);

export function createMap(
  container: HTMLElement,
  coordinates: Coordinates = "planar",
  options: MapOptions = {},
) {
  const globe = coordinates === "wgs84";
  return new LeafletMap(container, {
    crs: globe ? CRS.EPSG3857 : CRS.Simple,
    minZoom: globe ? 1 : -24,
    maxZoom: globe ? 20 : 14,
    zoomSnap: 0,
    zoomControl: false,
    attributionControl: false,
    ...options,
  });
}

/** The caller shows the attribution, as text. */
export function tileLayer({ url, maxZoom = 19 }: Tiles) {
  return new TileLayer(url, { maxNativeZoom: maxZoom, maxZoom: 20 });
}
