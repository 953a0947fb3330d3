/** Shows and records how far the work on a field has come. */

import { html } from "lit";
import type { Field, Plan, Problem, Status } from "../../js/api/types.ts";
import type { Translate } from "../i18n/locale.ts";
import { change } from "../state/edits.ts";
import type { Store } from "../state/store.ts";
import { Answer, finalPlan } from "./answer.ts";
import { selectInput } from "./controls.ts";
import type { View } from "./view.ts";

export const STATUSES = ["ordered", "planned", "underWay", "done", "cancelled"] as const;

/** Each field's status by its id, for a view that watches `plan`, `solving` and `now`. */
export function watchTasks(view: View) {
  return new Answer(
    view,
    () => {
      const plan = finalPlan(view);
      return plan && ([view.store.state.problem, plan, view.store.state.now] as const);
    },
    async (planner, problem: Problem, plan: Plan, now: number | undefined) => {
      const tasks = await planner.tasks(problem, plan, { now });
      return new Map(tasks.map(({ field, status }) => [field, status]));
    },
  );
}

export function statusName(t: Translate, status: Status) {
  if (status === "ordered") return t("Ordered");
  if (status === "planned") return t("Planned");
  if (status === "underWay") return t("Under way");
  return status === "done" ? t("Done") : t("Cancelled");
}

export function statusBadge(t: Translate, status: Status | undefined) {
  const tones = { ordered: "error", planned: "", underWay: "warning", done: "good", cancelled: "" };
  return status && html`<span class="badge ${tones[status]}">${statusName(t, status)}</span>`;
}

export async function setStatus(store: Store, field: Field, status: Status | undefined) {
  const [before, after] = [field.status ?? "ordered", status ?? "ordered"];
  const { replanning } = await (await store.planner()).rules();
  const replan = replanning.some(([from, to]) => from === before && to === after);
  return store.edit((problem) => change(problem, "fields", field.id, { status }), { replan });
}

/** `status` is the task's, which follows from the plan and the time unless one is recorded. */
export function statusInput(store: Store, field: Field, status: Status | undefined) {
  const { t, format, state } = store;
  const recordable = ["underWay", "done", "cancelled"] as const;
  const recorded = recordable.find((each) => each === field.status);
  const byClock = status === "done" || status === "underWay";
  const automatic =
    recorded || !status
      ? t("Follow the plan")
      : byClock
        ? t("{status} (auto)", { status: statusName(t, status) })
        : statusName(t, status);
  return selectInput<Status>({
    label: t("Status of {name}", { name: format.name(field) }),
    hideLabel: true,
    disabled: state.readonly,
    value: recorded,
    options: [[undefined, automatic], ...recordable.map((each) => [each, statusName(t, each)] as const)],
    onChange: (chosen) => setStatus(store, field, chosen).catch((error) => store.report(error)),
  });
}
