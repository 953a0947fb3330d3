/** Moves a stop by hand, showing the change of cost and any broken limit before it is done. */

import { html, nothing } from "lit";
import type { Evaluation, Problem, StopMove } from "../../api/types.ts";
import { checkbox, errorList, selectInput } from "../../element/controls.ts";
import { change } from "../../element/edits.ts";
import { fieldsById, findRoute, routeTarget, visits } from "../../element/lookup.ts";
import type { Store } from "../../element/store.ts";
import { shared } from "../../element/styles.ts";
import { define, View } from "../../element/view.ts";
import { fieldName } from "../plan/describe.ts";
import { Answer, finalPlan } from "./answer.ts";
import { dayOptions, stopCounts, unitInput, unitsOf } from "./units.ts";

type Wish = StopMove & { unit: number; day: number; pin: boolean };

function pinned(problem: Problem, { field, machine, pin }: Wish) {
  const pinnedTo = pin ? machine : undefined;
  return fieldsById(problem).get(field)?.pinnedTo === pinnedTo
    ? problem
    : change(problem, "fields", field, { pinnedTo });
}

class MoveStop extends View {
  static override styles = shared;
  static override properties = { wish: { attribute: false } };
  declare wish: Wish;
  override watches = ["plan", "solving"] as const;

  readonly #preview = new Answer(
    this,
    () => {
      const plan = finalPlan(this);
      return plan && ([this.store.state.problem, plan, this.wish] as const);
    },
    (planner, problem, plan, wish) => {
      const { pin: _, ...move } = wish;
      return planner.moveStop(pinned(problem, wish), plan, move, { now: this.store.state.now });
    },
  );

  override render() {
    const { store, wish } = this;
    const { t, say, format, state } = store;
    const { value: moved, errors, isCurrent } = this.#preview;
    const edit = (patch: Partial<Wish>) => {
      this.wish = { ...wish, ...patch };
    };
    const others =
      findRoute(state.plan, routeTarget(wish))?.stops.filter(({ field }) => field !== wish.field) ?? [];
    const positions = others.map(
      ({ field }, index) => [index + 2, t("After {name}", { name: fieldName(store, field) })] as const,
    );
    const day = selectInput({
      label: t("Day"),
      value: wish.day,
      options: dayOptions(store),
      onChange: (day) => edit({ day, position: undefined }),
    });
    return html`<form class="stack" @submit=${this.#submit}>
      ${unitInput(store, wish, (unit) => edit({ ...unit, position: undefined }), stopCounts(store, wish.day))}
      ${format.days > 1 ? day : nothing}
      ${selectInput<number>({
        label: t("Position"),
        value: wish.position,
        options: [[undefined, t("Wherever it costs least")], [1, t("First stop")], ...positions],
        onChange: (position) => edit({ position }),
      })}
      ${checkbox({ label: t("Pin it to this machine, so that later plans keep it there"), value: wish.pin, onChange: (pin) => edit({ pin }) })}
      <div class="stack" role="status">${moved ? this.#outcome(moved) : nothing}</div>
      ${errorList(say, moved?.violations ?? errors)}
      <div class="buttons">
        <button type="button" @click=${() => store.closeDialog()}>${t("Cancel")}</button>
        <button class="primary" ?disabled=${!moved || !isCurrent}>${moved?.violations.length ? t("Move anyway") : t("Move")}</button>
      </div>
    </form>`;
  }

  #outcome(moved: Evaluation) {
    const { t, format, state } = this.store;
    const difference = moved.cost.total - (state.plan?.cost.total ?? 0);
    const stop = visits(moved).get(this.wish.field)?.stop;
    return html`<p class="callout ${difference < 0 ? "good" : ""}">
      <strong>${t("Cost change: {change}", { change: format.moneyChange(difference) })}</strong><br>
      ${stop && t("Arrives at {time}.", { time: format.time(stop.arrival) })}
      ${stop?.lateMin ? t("That is {duration} late.", { duration: format.duration(stop.lateMin) }) : nothing}
      ${moved.violations.length === 0 ? t("Every limit is kept.") : nothing}
    </p>`;
  }

  async #submit(event: Event) {
    event.preventDefault();
    const { store, wish } = this;
    const errors = await store.edit((problem) => pinned(problem, wish), {
      plan: this.#preview.value,
      replan: false,
    });
    if (errors.length === 0) store.closeDialog();
  }
}

define("fieldroute-move-stop", MoveStop);

export function askMove(store: Store, field: string) {
  const { plan, problem, day } = store.state;
  const from = (plan && visits(plan).get(field)?.route) ?? { ...unitsOf(problem.machines)[0], day: day ?? 1 };
  const pin = fieldsById(problem).get(field)?.pinnedTo !== undefined;
  const wish = { field, machine: from.machine, unit: from.unit, day: from.day, pin };
  // The dispatcher decides on the plan in sight, not on one that a search is about to replace.
  store.stop();
  const content = html`<fieldroute-move-stop .store=${store} .wish=${wish}></fieldroute-move-stop>`;
  store.openDialog({ title: store.t("Move {name}", { name: fieldName(store, field) }), content });
}

/** Moves a stop at once, as when it is dropped on another route, and says what that did. */
export async function moveNow(store: Store, move: StopMove) {
  const { t, say, format } = store;
  store.stop();
  await store.settled();
  const { problem, plan, now } = store.state;
  if (!plan) return;
  const moved = await (await store.planner()).moveStop(problem, plan, move, { now });
  if ((await store.setPlan(moved)).length > 0) return;
  const undo = () => {
    store.dismiss("moved");
    if (store.state.plan?.cost.total === moved.cost.total) store.undo();
  };
  store.notify({
    kind: moved.violations.length > 0 ? "warning" : "info",
    key: "moved",
    text: t("Cost change: {change}", { change: format.moneyChange(moved.cost.total - plan.cost.total) }),
    details: moved.violations.map(say),
    actions: [{ label: t("Undo"), run: undo }],
  });
}
