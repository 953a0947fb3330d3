/** What changed, by driver: what each of them must be told. */

import { html, nothing } from "lit";
import type { Change, Placement } from "../../../js/api/types.ts";
import { fieldsById } from "../../state/lookup.ts";
import type { Store } from "../../state/store.ts";
import { sameUnit, unitName, unitsOf } from "../../ui/units.ts";
import type { Lists } from "./lists.ts";

/** A stop as it was, and after an arrow as it is. Only a unit other than the driver's `own` is named. */
function describe(store: Store, { field, before, after }: Change, own: Placement) {
  const { t, format, state } = store;
  const wholeHa = fieldsById(state.problem).get(field)?.areaHa;
  const isInPieces = (before?.areaHa ?? after?.areaHa) !== undefined;
  const nightsDiffer = (before?.nights ?? 0) !== (after?.nights ?? 0);
  const words = (at: Placement) => [
    !sameUnit(at, own) && unitName(store, at),
    format.time(at.arrival ?? 0),
    isInPieces && wholeHa !== undefined && format.piece(at.areaHa, wholeHa),
    nightsDiffer &&
      (at.nights ? t("{count} night there|{count} nights there", { count: at.nights }) : t("no night there")),
  ];
  return [before, after].flatMap((side) => (side ? words(side).filter(Boolean).join(", ") : [])).join(" → ");
}

/** A stop that goes to another unit is news for both drivers. */
function byDriver({ state }: Store, changes: Change[]) {
  const rows = changes.flatMap((change) => {
    const { before, after } = change;
    const sides = before && after && sameUnit(before, after) ? [after] : [before, after];
    return sides.flatMap((own) => (own ? [{ change, own }] : []));
  });
  const name = ({ machine, unit }: Pick<Placement, "machine" | "unit">) => `${unit} ${machine}`;
  const ranks = new Map(unitsOf(state.problem.machines).map((unit, rank) => [name(unit), rank]));
  for (const { own } of rows) if (!ranks.has(name(own))) ranks.set(name(own), ranks.size);
  const rank = (own: Placement) => ranks.get(name(own)) ?? 0;
  rows.sort((a, b) => rank(a.own) - rank(b.own) || (a.own.arrival ?? 0) - (b.own.arrival ?? 0));
  return rows.map((row, index) => ({ ...row, isFirst: !sameUnit(row.own, rows[index - 1]?.own) }));
}

export function whatChanged(store: Store, lists: Lists, changes: Change[] | undefined) {
  const { t, format, state } = store;
  if (!state.baseline || !state.plan || !changes) return nothing;
  const kinds = {
    removed: ["error", t("Dropped")],
    added: ["good", t("New")],
    moved: ["warning", t("Moved")],
    retimed: ["", t("New time")],
    resized: ["", t("New area")],
    nights: ["", t("Nights")],
  };
  const rows = byDriver(store, changes);
  const row = ({ change, own, isFirst }: (typeof rows)[number]) => html`
    ${isFirst ? html`<li class="driver"><h4>${unitName(store, own)}</h4></li>` : nothing}
    <li>
      <div>${lists.name(change.field)}<small class="muted">${describe(store, change, own)}</small></div>
      <span class="badge ${kinds[change.kind][0]}">${kinds[change.kind][1]}</span>
    </li>`;
  const cost = t("Cost change: {change}", {
    change: format.moneyChange(state.plan.cost.total - state.baseline.cost.total),
  });
  const mayTell = changes.length > 0 && store.now !== undefined && !state.readonly;
  return html`<section id="changes">
    <div class="row" role="status"><h3 class="spacer">${t("What changed")} <span class="badge">${changes.length}</span></h3><span class="muted">${cost}</span></div>
    ${changes.length === 0 ? html`<p class="muted">${t("Every field keeps its machine and its time.")}</p>` : lists.page("changes", rows, 6, ({ change, own }) => JSON.stringify([change, own]), row)}
    ${mayTell ? html`<button @click=${() => store.set({ baseline: state.plan })}>${t("The drivers have been told")}</button>` : nothing}
  </section>`;
}
