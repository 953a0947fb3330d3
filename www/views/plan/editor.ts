/** The dialogs that edit one field or one center. */

import { html, nothing } from "lit";
import type { Field } from "../../../js/api/types.ts";
import { changeItem } from "../../state/list-edits.ts";
import { centersById, fieldsById } from "../../state/lookup.ts";
import type { Place } from "../../state/state.ts";
import type { Store } from "../../state/store.ts";
import {
  areaInput,
  checkbox,
  numberInput,
  pricePerAreaInput,
  selectInput,
  spanInput,
  textInput,
  timeInput,
} from "../../ui/controls.ts";
import { type Bind, formDialog } from "../../ui/form.ts";
import { seasonLabels } from "../../ui/season-labels.ts";

function placeInputs({ t, state }: Store, bind: Bind<Field>) {
  const { value, onChange } = bind("location", t("Location"));
  const names =
    state.problem.coordinates === "wgs84" ? [t("Longitude"), t("Latitude")] : [t("x (km)"), t("y (km)")];
  const coordinates = names.map((label, axis) =>
    numberInput({
      label,
      value: value[axis],
      required: true,
      onChange: (typed = Number.NaN) => onChange(axis === 0 ? [typed, value[1]] : [value[0], typed]),
    }),
  );
  return [
    textInput(bind("name", t("Name"))),
    textInput({ ...bind("id", t("Id")), required: true }),
    coordinates,
  ];
}

function workInputs({ t, format, state }: Store, bind: Bind<Field>) {
  const machines = state.problem.machines.map((machine) => [machine.id, format.name(machine)] as const);
  return [
    areaInput(format, { ...bind("areaHa", t("Area")), required: true }),
    numberInput({
      ...bind("durationMin", t("Work time (min)")),
      min: 0,
      placeholder: t("From the work rate"),
    }),
    timeInput(format, bind("earliest", t("Earliest arrival"))),
    timeInput(format, bind("latest", t("Latest arrival"))),
    textInput(bind("operation", t("Operation"))),
    selectInput({
      ...bind("pinnedTo", t("Pinned to")),
      options: [[undefined, t("Any machine")], ...machines],
    }),
    textInput(bind("contact", t("Contact"))),
    textInput({ ...bind("phone", t("Phone")), type: "tel" }),
  ];
}

/** The keys that no field uses are folded away. */
function seasonInputs({ t, format, state }: Store, bind: Bind<Field>) {
  const labels = seasonLabels(format);
  const required = bind("required", t("Must be served"));
  const inputs = Object.entries({
    finishBy: timeInput(format, bind("finishBy", t("Finish by"))),
    hours: spanInput(format, bind("hours", labels.hours)),
    minPieceHa: areaInput(format, bind("minPieceHa", labels.minPieceHa)),
    delayPerHaDay: pricePerAreaInput(format, bind("delayPerHaDay", labels.delayPerHaDay)),
    revenue: numberInput({ ...bind("revenue", t("Revenue")), min: 0 }),
    required: checkbox({ ...required, onChange: (on) => required.onChange(on || undefined) }),
  });
  const [used, unused] = [true, false].map((wanted) =>
    inputs
      .filter(([key]) => state.problem.fields.some((field) => key in field) === wanted)
      .map(([, input]) => input),
  );
  return html`${used?.length ? html`<div class="grid">${used}</div>` : nothing}
    ${unused?.length ? html`<details><summary>${t("More for a season")}</summary><div class="grid">${unused}</div></details>` : nothing}`;
}

/** A center has the first few keys of a field, so one form serves both. */
export function editDialog(store: Store, { kind, id }: Place) {
  const { t, state } = store;
  const item = (kind === "field" ? fieldsById : centersById)(state.problem).get(id) as Field | undefined;
  if (!item) return;
  formDialog(store, {
    title: kind === "field" ? t("Edit field") : t("Edit center"),
    draft: item,
    inputs: (bind) =>
      html`<div class="grid">${placeInputs(store, bind)}${kind === "field" ? workInputs(store, bind) : ""}</div>
        ${kind === "field" ? seasonInputs(store, bind) : nothing}`,
    submitLabel: t("Apply"),
    async submit(draft) {
      if (draft === item) return [];
      const cleared = Object.fromEntries(Object.keys(item).map((key) => [key, undefined]));
      const errors = await changeItem(
        store,
        `${kind}s`,
        id,
        { ...cleared, ...draft, id: draft.id ?? "" },
        { quiet: true },
      );
      if (errors.length === 0) store.reveal({ kind, id: draft.id });
      return errors;
    },
  });
}
