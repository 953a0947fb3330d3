/** A still map of some routes, for paper. It needs no Leaflet. */

import { pairsOf } from "../../js/api/roads/places.ts";
import { OPEN_STREET_MAP } from "../../js/api/tiles.ts";
import type { Route } from "../../js/api/types.ts";
import { penFor } from "./marks.ts";
import { paintRoutes, paintScale } from "./paint.ts";
import { needsCredit, routeLocations, type Scene } from "./scene.ts";
import { projectionOf, Viewport } from "./viewport.ts";

const PRINT_DENSITY = 2;
const INKS = { paper: "#fff", text: "#1c2620", muted: "#58655d", font: "system-ui, sans-serif" };

export function drawPicture(options: Scene & { routes: Route[]; width: number; height: number }) {
  const { routes, width, height } = options;
  const locations = routes.flatMap((route) => {
    const spots = routeLocations(options, route);
    return [...spots, ...pairsOf(spots).flatMap((pair) => options.legs?.(...pair) ?? [])];
  });
  const view = Viewport.around(projectionOf(options.problem), locations, [width, height], 44);
  const canvas = document.createElement("canvas");
  const pen = penFor(canvas, [width, height], INKS, PRINT_DENSITY);
  pen.context.fillStyle = INKS.paper;
  pen.context.fillRect(0, 0, width, height);
  options.background?.paint(pen, view);
  paintRoutes(pen, view, options, routes, true);
  paintScale(pen, view, needsCredit(options) ? OPEN_STREET_MAP.attribution : "");
  return canvas;
}
