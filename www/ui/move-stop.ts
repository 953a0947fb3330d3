/** Moves a stop by hand, showing the change of cost and any broken limit before it is done. */

import { html, nothing } from "lit";
import type { Evaluation, Plan, Problem, StopMove } from "../../js/api/types.ts";
import { change } from "../state/edits.ts";
import {
  fieldsById,
  findRoute,
  findVisit,
  pieceKey,
  routeTarget,
  sameRoute,
  type Visit,
  visitsTo,
} from "../state/lookup.ts";
import type { PieceKey, RouteKey } from "../state/state.ts";
import type { Store } from "../state/store.ts";
import { Answer, finalPlan } from "./answer.ts";
import { checkbox, errorList, selectInput } from "./controls.ts";
import { fieldName, pieceOf, routeName } from "./describe.ts";
import { shared } from "./styles.ts";
import { dayOptions, stopCounts, unitInput, unitsOf } from "./units.ts";
import { define, View } from "./view.ts";

/** A field, and the piece that is meant. */
type Moved = { id: string; on?: PieceKey };

type Draft = Omit<StopMove, "piece"> & RouteKey & { pin: boolean; on?: PieceKey };

/** The planner counts the pieces of a field in the plan's order, from 1. */
function pieceNumber(plan: Plan, moved: Moved) {
  const visit = findVisit(plan, moved);
  if (!visit || !sameRoute(visit.route, moved.on)) return undefined;
  const own = plan.routes.flatMap(({ stops }) => stops.filter(({ field }) => field === moved.id));
  return own.indexOf(visit.stop) + 1;
}

function pinned(problem: Problem, { field, machine, pin }: Draft) {
  const pinnedTo = pin ? machine : undefined;
  return fieldsById(problem).get(field)?.pinnedTo === pinnedTo
    ? problem
    : change(problem, "fields", field, { pinnedTo });
}

class MoveStop extends View {
  static override styles = shared;
  static override properties = { draft: { attribute: false } };
  declare draft: Draft;
  override watches = ["plan", "solving"] as const;

  readonly #preview = new Answer(
    this,
    () => {
      const plan = finalPlan(this);
      return plan && ([this.store.state.problem, plan, this.draft] as const);
    },
    (planner, problem, plan, draft) => {
      const { pin: _, on, ...move } = draft;
      const piece = pieceNumber(plan, { id: move.field, on });
      return planner.moveStop(pinned(problem, draft), plan, { ...move, piece }, { now: this.store.now });
    },
  );

  override render() {
    const { store, draft } = this;
    const { t, say, format, state } = store;
    const { value: moved, errors, isCurrent } = this.#preview;
    const edit = (patch: Partial<Draft>) => {
      this.draft = { ...draft, ...patch };
    };
    const others =
      findRoute(state.plan, routeTarget(draft))?.stops.filter(({ field }) => field !== draft.field) ?? [];
    const positions = others.map(
      ({ field }, index) => [index + 2, t("After {name}", { name: fieldName(store, field) })] as const,
    );
    const day = selectInput({
      label: t("Day"),
      value: draft.day,
      options: dayOptions(store),
      onChange: (day) => edit({ day, position: undefined }),
    });
    const visits = visitsTo(state.plan, draft.field);
    const piece = selectInput({
      label: t("Piece"),
      value: visits.indexOf(findVisit(state.plan, { id: draft.field, on: draft.on }) as Visit),
      options: visits.map(({ route, stop }, index) => [
        index,
        `${pieceOf(store, stop)} · ${routeName(store, route)}`,
      ]),
      onChange: (index = 0) => edit({ on: visits[index] && pieceKey(visits[index]) }),
    });
    return html`<form class="stack" @submit=${this.#submit}>
      ${visits.length > 1 && draft.on ? piece : nothing}
      ${unitInput(store, draft, (unit) => edit({ ...unit, position: undefined }), stopCounts(store, draft.day))}
      ${format.days > 1 ? day : nothing}
      ${selectInput<number>({
        label: t("Position"),
        value: draft.position,
        options: [[undefined, t("Wherever it costs least")], [1, t("First stop")], ...positions],
        onChange: (position) => edit({ position }),
      })}
      ${checkbox({ label: t("Pin it to this machine, so that later plans keep it there"), value: draft.pin, onChange: (pin) => edit({ pin }) })}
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
    const stop = findVisit(moved, { id: this.draft.field, on: this.draft })?.stop;
    return html`<p class="callout ${difference < 0 ? "good" : ""}">
      <strong>${t("Cost change: {change}", { change: format.moneyChange(difference) })}</strong><br>
      ${stop && t("Arrives at {time}.", { time: format.time(stop.arrival) })}
      ${stop?.lateMin ? t("That is {duration} late.", { duration: format.duration(stop.lateMin) }) : nothing}
      ${moved.violations.length === 0 ? t("Every limit is kept.") : nothing}
    </p>`;
  }

  async #submit(event: Event) {
    event.preventDefault();
    const { store, draft } = this;
    const errors = await store.edit((problem) => pinned(problem, draft), {
      plan: this.#preview.value,
      replan: false,
    });
    if (errors.length === 0) store.closeDialog();
  }
}

define("fieldroute-move-stop", MoveStop);

export function askMove(store: Store, moved: Moved) {
  const { plan, problem, day } = store.state;
  const [field, visit] = [moved.id, findVisit(plan, moved)];
  const on = visit && pieceKey(visit);
  const from = on ?? { ...unitsOf(problem.machines)[0], day: day ?? 1 };
  const pin = fieldsById(problem).get(field)?.pinnedTo !== undefined;
  const draft = { field, machine: from.machine, unit: from.unit, day: from.day, pin, on };
  // The dispatcher decides on the plan in sight, not on one that a search is about to replace.
  store.stop();
  const content = html`<fieldroute-move-stop .store=${store} .draft=${draft}></fieldroute-move-stop>`;
  store.openDialog({ title: store.t("Move {name}", { name: fieldName(store, field) }), content });
}

/** Moves a stop at once, as when it is dropped on another route, and says what that did. */
export async function moveNow(store: Store, stop: Moved, to: RouteKey & { position: number }) {
  const { t, say, format } = store;
  store.stop();
  await store.settled();
  const [{ problem, plan }, now] = [store.state, store.now];
  if (!plan) return;
  const move = { ...to, field: stop.id, piece: pieceNumber(plan, stop) };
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
