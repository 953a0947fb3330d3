/** Marks where a route refills. */

import { onRoute } from "../../js/api/roads/places.ts";
import { refillOf } from "../../js/api/totals.ts";
import type { Route } from "../../js/api/types.ts";
import { drawRefill, type Pen } from "./marks.ts";
import { locate, type Scene } from "./scene.ts";
import type { Point } from "./viewport.ts";

/** A refill's mark keeps clear of its station's mark, and of the name below that. */
const CLEAR_PX = { mark: 21, name: 35 };

/** The point of a line that is so far from its end, as the crow flies. A short line has none. */
function beforeEnd(line: Point[], pixels: number): Point | undefined {
  const [x, y] = line.at(-1) as Point;
  const from = [...line].reverse().find((point) => Math.hypot(point[0] - x, point[1] - y) >= pixels);
  if (!from) return undefined;
  const share = pixels / Math.hypot(from[0] - x, from[1] - y);
  return [x + (from[0] - x) * share, y + (from[1] - y) * share];
}

/** A drop on each of a route's `legs` that ends in a refill. */
export function paintRefills(
  pen: Pen,
  scene: Scene,
  route: Route,
  legs: Point[][],
  colour: string,
  size: number,
) {
  if (!route.stops.some(refillOf)) return;
  const isRefill = onRoute(route, (kind, id, stop) =>
    locate(scene, kind, id) ? Boolean(kind !== "field" && stop && refillOf(stop)) : undefined,
  );
  for (const leg of legs.filter((_, index) => isRefill[index + 1])) {
    const [x, y] = leg.at(-1) as Point;
    const near = beforeEnd(leg, CLEAR_PX.mark);
    const at = near && near[1] > y + CLEAR_PX.mark / 2 ? beforeEnd(leg, CLEAR_PX.name) : near;
    drawRefill(pen, at ?? [x + 14, y - 14], size * 1.15, colour);
  }
}
