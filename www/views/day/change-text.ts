import type { Change, Placement } from "../../../js/api/types.ts";
import { fieldsById } from "../../state/lookup.ts";
import type { Store } from "../../state/store.ts";
import { unitName } from "../../ui/units.ts";

/** A stop as it was, and after an arrow as it is. The unit is named again only if the stop has moved. */
export function describeChange(store: Store, { field, kind, before, after }: Change) {
  const { t, format, state } = store;
  const wholeHa = fieldsById(state.problem).get(field)?.areaHa;
  const isInPieces = (before?.areaHa ?? after?.areaHa) !== undefined;
  const nightsDiffer = (before?.nights ?? 0) !== (after?.nights ?? 0);
  const words = (at: Placement, withUnit: boolean) => [
    withUnit && unitName(store, at),
    format.time(at.arrival ?? 0),
    isInPieces && wholeHa !== undefined && format.piece(at.areaHa, wholeHa),
    nightsDiffer &&
      (at.nights ? t("{count} night there|{count} nights there", { count: at.nights }) : t("no night there")),
  ];
  const sides = [before && words(before, true), after && words(after, kind === "moved" || kind === "added")];
  return sides.flatMap((side) => side?.filter(Boolean).join(", ") ?? []).join(" → ");
}
