/** Turns an order, which has dates, into a field, which has minutes from the problem's first midnight. */

import type { Order } from "../../../js/api/links/order.ts";
import type { Field, Problem } from "../../../js/api/types.ts";
import { DAY_MIN } from "../../i18n/format.ts";
import { patched } from "../../state/edits.ts";

const fieldId = (order: Order) => `order-${order.id}`;

/** The field that this order already is. Its `meta` finds it even after it was renamed or split. */
export function booked(problem: Problem, order: Order): Field | undefined {
  return problem.fields.find(
    ({ id, meta }) => id === fieldId(order) || (meta as { order?: unknown })?.order === order.id,
  );
}

/** The order's window when day 1 is `firstDay`. Negative minutes lie before the plan. */
export function windowOf(order: Order, firstDay: string) {
  const minutes = (moment: string) => (Date.parse(`${moment}Z`) - Date.parse(`${firstDay}T00:00Z`)) / 60_000;
  const [earliest, latest] = [minutes(order.from), minutes(order.to)];
  return { earliest, latest, opensOnDay: Math.floor(earliest / DAY_MIN) + 1 };
}

/** The fleet's own spelling of an operation. */
function knownOperation(problem: Problem, wanted: string | undefined) {
  const operations = problem.machines.flatMap((machine) => machine.operations ?? []);
  const isAlike = (operation: string) => operation.toLowerCase() === wanted?.toLowerCase();
  return operations.find((operation) => operation === wanted) ?? operations.find(isAlike) ?? wanted;
}

/** The order as a field, but for its window and its work time. */
export function fieldOf(problem: Problem, order: Order): Field {
  const { name, phone, location, areaHa } = order;
  return patched<Field>(
    { id: fieldId(order), location, areaHa, meta: { order: order.id } },
    {
      name: name || undefined,
      contact: name || undefined,
      phone: phone || undefined,
      operation: knownOperation(problem, order.operation),
    },
  );
}
