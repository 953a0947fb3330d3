/** Where machines enter fields: drawn as a small diamond on a thread from its field, and dragged like a place. */

import type { Field } from "../../js/api/types.ts";
import { sameTarget } from "../state/lookup.ts";
import type { Location, Place, Target } from "../state/state.ts";
import { type Pen, trace } from "./marks.ts";
import { locate, type Scene } from "./scene.ts";
import type { Point, Viewport } from "./viewport.ts";

/** A gate nearer to its field's mark than this is hidden by it. */
const LEAST_APART_PX = 9;

const apart = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** The gate that was set; for a selected field, else the point of its boundary that the router has chosen. */
function gateOf({ held, entrances }: Scene, field: Field, isSelected: boolean): Location | undefined {
  if (held?.isGate && held.ids.has(field.id)) return held.location;
  return field.gate ?? (isSelected ? entrances?.get(field.id) : undefined);
}

export function paintGate(
  { context, inks }: Pen,
  view: Viewport,
  scene: Scene,
  field: Field,
  isSelected = false,
) {
  const gate = gateOf(scene, field, isSelected);
  if (!gate) return;
  const [from, at] = [view.toPixel(locate(scene, "field", field.id) ?? field.location), view.toPixel(gate)];
  if (apart(from, at) < LEAST_APART_PX) return;
  const [[x, y], size] = [at, isSelected ? 7 : 4.5];
  Object.assign(context, { strokeStyle: inks.text, fillStyle: inks.paper, lineWidth: 1 });
  context.setLineDash([2, 3]);
  context.beginPath();
  trace(context, [from, at]);
  context.stroke();
  context.setLineDash([]);
  context.lineWidth = 1.5;
  context.beginPath();
  trace(context, [
    [x - size, y],
    [x, y - size],
    [x + size, y],
    [x, y + size],
  ]);
  context.closePath();
  context.fill();
  context.stroke();
}

/** The gate that is drawn at a pixel, unless its own field is nearer. */
export function gateAt(
  scene: Scene,
  view: Viewport,
  at: Point,
  reach: number,
  selection?: Target,
): Place | undefined {
  const isThere = (field: Field) => {
    const gate = gateOf(scene, field, selection?.kind === "field" && selection.id === field.id);
    if (!gate) return false;
    const [own, middle] = [view.toPixel(gate), view.toPixel(field.location)];
    return apart(own, middle) >= LEAST_APART_PX && apart(own, at) < Math.min(reach, apart(middle, at));
  };
  // Orders on one field have their gates in one spot.
  const there = scene.problem.fields.filter(isThere);
  const field = there.find(({ id }) => sameTarget({ kind: "field", id }, selection)) ?? there[0];
  return field && { kind: "field", id: field.id, isGate: true };
}
