/** The map on the screen as a PNG. */

import { penFor } from "./marks.ts";
import { paintScale, paintScene } from "./paint.ts";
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
  Array.from(paintScene(pen, view, scene));
  paintScale(pen, view);
  context.textAlign = "right";
  if (tiles.length > 0) context.fillText(attribution, view.width - 6, view.height - 10);
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("The map has no size to draw.")))),
  );
}
