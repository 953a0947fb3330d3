/** The map on the screen as a PNG. */

import { OPEN_STREET_MAP } from "../../js/api/tiles.ts";
import { penFor } from "./marks.ts";
import { paintScale, paintScene } from "./paint.ts";
import { needsCredit } from "./scene.ts";
import type { Surface } from "./surface.ts";

/** A canvas can be saved only if its pictures came with the server's leave. A tile that does not is left out. */
async function readable(tile: HTMLImageElement) {
  const copy = Object.assign(new Image(), { crossOrigin: "anonymous", src: tile.src });
  const box = tile.getBoundingClientRect();
  return copy.decode().then(
    () => [{ copy, box }],
    () => [],
  );
}

export async function snapshot(surface: Surface, attribution = ""): Promise<Blob> {
  const { view, scene, inks } = surface;
  const container = surface.leaflet.getContainer();
  const corner = container.getBoundingClientRect();
  const tiles = (
    await Promise.all([...container.querySelectorAll<HTMLImageElement>(".leaflet-tile-loaded")].map(readable))
  ).flat();
  const canvas = document.createElement("canvas");
  const pen = penFor(canvas, [view.width, view.height], inks, 2);
  const { context } = pen;
  context.fillStyle = inks.paper;
  context.fillRect(0, 0, view.width, view.height);
  for (const { copy, box } of tiles)
    context.drawImage(copy, box.x - corner.x, box.y - corner.y, box.width, box.height);
  if (tiles.length === 0) scene.background?.paint(pen, view);
  Array.from(paintScene(pen, view, scene));
  const credits = new Set([
    tiles.length > 0 && attribution,
    needsCredit(scene) && OPEN_STREET_MAP.attribution,
  ]);
  paintScale(pen, view, [...credits].filter(Boolean).join(" · "));
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("The map has no size to draw.")))),
  );
}
