/** The marks of fields. Several orders on one field share one. */

import type { Field } from "../../js/api/types.ts";
import { ordersOn } from "../state/lookup.ts";
import { routeColour } from "./colours.ts";
import { drawField, drawOrders, drawPieces, type Pen } from "./marks.ts";
import { paintPieces } from "./paint-season.ts";
import { leadingOrder, type Mark, markOf, type Scene } from "./scene.ts";
import type { Point } from "./viewport.ts";

/** A smaller mark has no room for slices or a ring. */
const LEAST_DETAILED_RADIUS = 2.5;

export const isWarning = (mark: Mark) => mark === "late" || mark === "unserved";

export function paintField(pen: Pen, scene: Scene, field: Field, at: Point, radius: number) {
  const orders = ordersOn(scene.problem, field);
  const isDetailed = radius >= LEAST_DETAILED_RADIUS;
  if (isDetailed && orders.length > 1) return paintOrders(pen, scene, orders, at, radius);
  const { mark, route } = markOf(scene, field);
  if (mark === "served" && isDetailed && paintPieces(pen, scene, field, at, radius)) return;
  drawField(pen, at, mark, route ? routeColour(scene.problem, route) : pen.inks.muted, radius);
}

/** A slice for each order, in its route's colour. If one is late or unserved, that sign stands beside them. */
function paintOrders(pen: Pen, scene: Scene, orders: Field[], at: Point, radius: number) {
  const marks = orders.map((order) => markOf(scene, order));
  const { mark } = markOf(scene, leadingOrder(scene, orders));
  const slices = marks.map(({ mark, route }) => ({
    share: 1 / orders.length,
    colour: mark === "done" ? pen.inks.muted : route && routeColour(scene.problem, route),
  }));
  const hasWorkAhead = marks.some(({ mark }) => mark === "served" || mark === "late");
  drawOrders(pen, at, radius, () =>
    hasWorkAhead ? drawPieces(pen, at, slices, radius * 1.15) : drawField(pen, at, mark, "", radius * 0.8),
  );
  const beside: Point = [at[0] + radius * 1.6, at[1] - radius * 1.6];
  if (hasWorkAhead && isWarning(mark)) drawField(pen, beside, mark, "", radius * 0.65);
}

/** `Brook` of `Brook: mow` or `Brook (mow)`. */
function lessOperation({ id, name, operation }: Field) {
  const whole = name || id;
  const at = operation ? whole.lastIndexOf(operation) : -1;
  return (at > 0 && whole.slice(0, at).replace(/[\s:：,·(（_-]+$/, "")) || whole;
}

/** A field's name. Where its orders do not agree on one, the first with the number of the others. */
export function labelOf({ problem }: Scene, field: Field) {
  const orders = ordersOn(problem, field);
  if (orders.length === 1) return field.name || field.id;
  const [first, ...others] = new Set(orders.map(lessOperation));
  return others.length > 0 ? `${first} +${others.length}` : `${first}`;
}
