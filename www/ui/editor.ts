/** The dialogs that edit one place, and the one for a new order. */

import { html, nothing } from "lit";
import type { Field, Problem } from "../../js/api/types.ts";
import { patched } from "../state/edits.ts";
import { changeItem, edited } from "../state/list-edits.ts";
import { findPlace } from "../state/lookup.ts";
import type { Place } from "../state/state.ts";
import type { Store } from "../state/store.ts";
import {
  areaInput,
  checkbox,
  numberInput,
  pricePerAreaInput,
  selectInput,
  spanInput,
  textInput,
  timeInput,
} from "./controls.ts";
import { type Bind, formDialog } from "./form.ts";
import { seasonLabels } from "./season-labels.ts";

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

function workInputs({ t, format, state, now = 0 }: Store, bind: Bind<Field>) {
  const usualDay = format.dayOf(now);
  const machines = state.problem.machines.map((machine) => [machine.id, format.name(machine)] as const);
  return [
    areaInput(format, { ...bind("areaHa", t("Area")), required: true }),
    numberInput({
      ...bind("durationMin", t("Work time (min)")),
      min: 0,
      placeholder: t("From the work rate"),
    }),
    timeInput(format, { ...bind("earliest", t("Earliest arrival")), usualDay }),
    timeInput(format, { ...bind("latest", t("Latest arrival")), usualDay, isDeadline: true }),
    textInput(bind("operation", t("Operation"))),
    selectInput({
      ...bind("pinnedTo", t("Pinned to")),
      options: [[undefined, t("Any machine")], ...machines],
    }),
    textInput(bind("contact", t("Contact"))),
    textInput({ ...bind("phone", t("Phone")), type: "tel" }),
    textInput(bind("note", t("Note for the driver"))),
  ];
}

/** The keys that no field uses are folded away. */
function seasonInputs({ t, format, state, now = 0 }: Store, bind: Bind<Field>) {
  const labels = seasonLabels(format);
  const required = bind("required", t("Must be served"));
  const inputs = Object.entries({
    finishBy: timeInput(format, {
      ...bind("finishBy", t("Finish by")),
      usualDay: format.dayOf(now),
      isDeadline: true,
    }),
    hours: spanInput(format, bind("hours", labels.hours)),
    minPieceHa: areaInput(format, bind("minPieceHa", labels.minPieceHa)),
    delayPerHaDay: pricePerAreaInput(format, bind("delayPerHaDay", labels.delayPerHaDay)),
    load: numberInput({ ...bind("load", t("Load")), min: 0 }),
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

const fieldInputs = (store: Store, bind: Bind<Field>) =>
  html`<div class="grid">${placeInputs(store, bind)}${workInputs(store, bind)}</div>${seasonInputs(store, bind)}`;

/** Asks for its place and then for the rest. Nothing is added before that is confirmed. */
export async function newOrderDialog(store: Store) {
  const { t } = store;
  const location = await store.pick(t("Choose the new field's place on the map."));
  if (!location) return;
  const added = (areaHa?: number) =>
    edited(store, store.state.problem, { action: "add-field", location, areaHa }).then(
      ({ fields }) => fields.at(-1) as Field,
    );
  const unset = { earliest: undefined, latest: undefined, finishBy: undefined, durationMin: undefined };
  formDialog(store, {
    title: t("New order"),
    draft: patched(await added(), unset),
    inputs: (bind) => fieldInputs(store, bind),
    submitLabel: t("Add and re-plan"),
    async submit(draft) {
      const book = async (problem: Problem) => {
        const durationMin = draft.durationMin ?? (await added(draft.areaHa)).durationMin;
        return {
          ...problem,
          fields: [...problem.fields, patched(draft, { durationMin, id: draft.id ?? "" })],
        };
      };
      const errors = await store.edit(book, { quiet: true });
      if (errors.length === 0) store.reveal({ kind: "field", id: draft.id });
      return errors;
    },
  });
}

/** A center or a station has the first few keys of a field, so one form serves all. */
export function editDialog(store: Store, { kind, id }: Place) {
  const { t, state } = store;
  const item = findPlace(state.problem, kind, id) as Field | undefined;
  if (!item) return;
  formDialog(store, {
    title: { field: t("Edit field"), center: t("Edit center"), station: t("Edit station") }[kind],
    draft: item,
    inputs: (bind) =>
      kind === "field" ? fieldInputs(store, bind) : html`<div class="grid">${placeInputs(store, bind)}</div>`,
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
