/** The order that a field comes after, and its lags. */

import type { Field } from "../../../js/api/types.ts";
import { patched } from "../../state/edits.ts";
import type { Store } from "../../state/store.ts";
import { selectInput } from "../../ui/controls.ts";
import { fieldName } from "../../ui/describe.ts";
import { type Column, columnKinds, optionalColumns } from "./columns.ts";
import { lagInput, lagLabels } from "./lags.ts";

export function chainColumns(store: Store) {
  const { t, format, state } = store;
  const { fields } = state.problem;
  const kinds = columnKinds<Field>(store);
  const isWanted = fields.some(({ after }) => after);

  const following = (id: string | undefined, { after }: Field) => ({
    after: id === undefined ? undefined : { ...after, field: id },
  });
  const after: Column<Field> = {
    title: t("Comes after"),
    width: 170,
    value: ({ after }) => after && fieldName(store, after.field),
    edit: (field, save) =>
      selectInput<string>({
        label: t("Comes after"),
        hideLabel: true,
        value: field.after?.field,
        options: [
          [undefined, t("No other order")],
          ...fields.flatMap((other) =>
            other.id === field.id ? [] : [[other.id, fieldName(store, other.id)] as const],
          ),
        ],
        onChange: (id) => save(following(id, field)),
      }),
    forMany: { copy: (model, field) => following(model.after?.field, field) },
  };

  const lag = (key: "minLagMin" | "maxLagMin"): Column<Field> => {
    const get = ({ after }: Field) => after?.[key];
    const set = (minutes: number | undefined, { after }: Field) => ({
      after: after && patched(after, { [key]: minutes }),
    });
    const column = kinds.numeric(lagLabels(t)[key], { get, set }, format.duration, lagInput, 110);
    return {
      ...column,
      isWanted,
      edit: (field, save) => field.after && column.edit?.(field, save),
      forMany: {
        copy: (model, field) => set(get(model), field),
        // The first of the ticked rows may follow nothing.
        edit: (model, save) => column.edit?.({ after: { field: "" }, ...model }, save),
      },
    };
  };
  return optionalColumns<Field, "minLagMin" | "maxLagMin">({
    after,
    minLagMin: lag("minLagMin"),
    maxLagMin: lag("maxLagMin"),
  });
}
