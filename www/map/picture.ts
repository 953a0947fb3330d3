/** A still map of some routes, for paper. It needs no Leaflet. */

import type { Route } from "../../js/api/types.ts";
import { penFor } from "./marks.ts";
import { paintRoutes, paintScale } from "./paint.ts";
import { routeLocations, type Scene } from "./scene.ts";
import { projectionOf, Viewport } from "./viewport.ts";

const PRINT_DENSITY = 2;
const INKS = { paper: "#fff", text: "#1c2620", muted: "#58655d", font: "system-ui, sans-serif" };

export function drawPicture(options: Scene & { routes: Route[]; width: number; height: number }) {
  const { routes, width, height } = options;
  const locations = routes.flatMap((route) => routeLocations(options, route));
  const view = Viewport.around(projectionOf(options.problem), locations, [width, height], 44);
  const canvas = document.createElement("canvas");
  const pen = penFor(canvas, [width, height], INKS, PRINT_DENSITY);
  pen.context.fillStyle = INKS.paper;
  pen.context.fillRect(0, 0, width, height);
  paintRoutes(pen, view, options, routes, true);
  paintScale(pen, view);
  return canvas;
}
