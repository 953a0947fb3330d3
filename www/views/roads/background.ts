/** The roads and village names behind a plan. They are drawn once for each view, since a drag redraws in every frame. */

import type { Drawing } from "../../../js/api/roads/index.ts";
import { type Inks, type Pen, penFor } from "../../map/marks.ts";
import type { Background } from "../../map/scene.ts";
import type { Projection, Viewport } from "../../map/viewport.ts";
import type { StoredRoads } from "../../state/state.ts";
import type { Store } from "../../state/store.ts";

/** From tracks to motorways. A class is left out where a km has fewer pixels than `from`. */
const CLASSES = [
  { from: 14, width: 0.7, alpha: 0.3 },
  { from: 6, width: 1, alpha: 0.32 },
  { from: 0, width: 1.8, alpha: 0.34 },
  { from: 0, width: 3, alpha: 0.18 },
];
/** The same for the names of cities, towns, villages and hamlets. */
const NAMES_FROM = [0, 1.5, 10, 70];
const MOST_NAMES = 120;
/** A picture that takes longer than this slides along with a moving map, and is drawn again when that rests. */
const SLOW_MS = 12;
const REST_MS = 150;

/** The drawing in world units. */
function projected(roads: Float64Array, projection: Projection) {
  const world = roads.slice();
  for (let at = 0; at < world.length; ) {
    const end = at + 2 + 2 * (world[at + 1] ?? 0);
    for (at += 2; at < end; at += 2) world.set(projection.toWorld([world[at] ?? 0, world[at + 1] ?? 0]), at);
  }
  return world;
}

function paintRoads({ context, inks }: Pen, view: Viewport, world: Float64Array) {
  const { scale, width, height, pixelsPerKm } = view;
  const [left, top] = [width / 2 - view.middle[0] * scale, height / 2 - view.middle[1] * scale];
  const paths = CLASSES.map(({ from }) => (pixelsPerKm >= from ? new Path2D() : undefined));
  for (let start = 0, end = 0; start < world.length; start = end) {
    end = start + 2 + 2 * (world[start + 1] ?? 0);
    const path = paths[world[start] ?? 0];
    let [lastX, lastY, isDown] = [0, 0, false];
    for (let at = start + 2; path && at < end; at += 2) {
      const x = (world[at] ?? 0) * scale + left;
      const y = (world[at + 1] ?? 0) * scale + top;
      const isFirst = at === start + 2;
      if (!isFirst && at + 2 < end && Math.abs(x - lastX) + Math.abs(y - lastY) < 2) continue;
      const isShown =
        !isFirst &&
        Math.max(x, lastX) > 0 &&
        Math.min(x, lastX) < width &&
        Math.max(y, lastY) > 0 &&
        Math.min(y, lastY) < height;
      if (isShown && !isDown) path.moveTo(lastX, lastY);
      if (isShown) path.lineTo(x, y);
      lastX = x;
      lastY = y;
      isDown = isShown;
    }
  }
  const closeUp = Math.min(2, Math.max(0.55, Math.sqrt(pixelsPerKm / 100)));
  for (const [kind, { width, alpha }] of CLASSES.entries()) {
    Object.assign(context, { strokeStyle: inks.muted, lineWidth: width * closeUp, globalAlpha: alpha });
    context.stroke(paths[kind] ?? new Path2D());
  }
  context.globalAlpha = 1;
}

function paintNames({ context, inks }: Pen, view: Viewport, villages: Drawing["villages"]) {
  const taken: { x: number; y: number; half: number }[] = [];
  Object.assign(context, {
    textAlign: "center",
    fillStyle: inks.muted,
    strokeStyle: inks.paper,
    lineWidth: 3,
  });
  const { pixelsPerKm } = view;
  for (const { name, location, rank } of villages) {
    if (pixelsPerKm < (NAMES_FROM[rank] ?? 0) || taken.length >= MOST_NAMES) break;
    const [x, y] = view.toPixel(location);
    if (!view.shows([x, y])) continue;
    context.font = `italic ${rank < 2 ? 13 : 11}px ${inks.font}`;
    const half = context.measureText(name).width / 2 + 8;
    if (taken.some((other) => Math.abs(other.y - y) < 20 && Math.abs(other.x - x) < other.half + half))
      continue;
    taken.push({ x, y, half });
    context.strokeText(name, x, y);
    context.globalAlpha = 0.8;
    context.fillText(name, x, y);
    context.globalAlpha = 1;
  }
}

export function backgroundOf(
  store: Store,
  { roads, villages }: Drawing,
  { isMadeUp }: StoredRoads,
): Background {
  const worlds = new Map<Projection, Float64Array>();
  const canvas = document.createElement("canvas");
  let picture: { view: Viewport; inks: Inks; look: string; ms: number } | undefined;
  let rest: ReturnType<typeof setTimeout> | undefined;

  function paint(pen: Pen, view: Viewport) {
    const world = worlds.get(view.projection) ?? projected(roads, view.projection);
    worlds.set(view.projection, world);
    paintRoads(pen, view, world);
    paintNames(pen, view, villages);
  }

  function redraw() {
    picture = undefined;
    if (store.state.background?.paint === paint) store.set({ background: { ...store.state.background } });
  }

  function paintOften(pen: Pen, view: Viewport) {
    const look = `${view.middle} ${view.scale} ${view.width} ${view.height} ${devicePixelRatio}`;
    if (picture?.inks !== pen.inks || (picture.look !== look && picture.ms < SLOW_MS)) {
      const began = performance.now();
      paint(penFor(canvas, [view.width, view.height], pen.inks), view);
      picture = { view, inks: pen.inks, look, ms: performance.now() - began };
    } else if (picture.look !== look) {
      clearTimeout(rest);
      rest = setTimeout(redraw, REST_MS);
    }
    const { x, y, factor } = view.placeOf(picture.view);
    if (canvas.width * canvas.height > 0)
      pen.context.drawImage(canvas, x, y, picture.view.width * factor, picture.view.height * factor);
  }

  return { paint, paintOften, isMadeUp };
}
