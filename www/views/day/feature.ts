import { ArrowRightLeft, Ban, CalendarClock, Check, Lightbulb, Pin, Wrench } from "lucide";
import { followClock } from "../../state/clock.ts";
import { change } from "../../state/edits.ts";
import type { Action, Feature } from "../../state/features.ts";
import { fieldsById, findRoute, visitsTo } from "../../state/lookup.ts";
import type { Target } from "../../state/state.ts";
import type { Store } from "../../state/store.ts";
import { trackBaseline } from "./baseline.ts";

const idOf = (target?: Target) => (target?.kind === "field" ? target.id : "");
const fieldOf = (store: Store, target?: Target) => fieldsById(store.state.problem).get(idOf(target));

const move: Omit<Action, "place" | "label"> = {
  order: 11,
  icon: ArrowRightLeft,
  edits: true,
  when: (store) => store.state.problem.machines.length > 0,
  run: async (store, target) =>
    (await import("../../ui/move-stop.ts")).askMove(store, { ...target, id: idOf(target) }),
};

const remedy: Omit<Action, "place" | "label"> = {
  order: 10,
  icon: Lightbulb,
  edits: true,
  run: async (store, target) => (await import("./remedies.ts")).askRemedy(store, idOf(target)),
};

/** Records a status, or takes it back. */
function toggle(status: "done" | "cancelled"): Pick<Action, "edits" | "run"> {
  return {
    edits: true,
    async run(store, target) {
      const field = fieldOf(store, target);
      if (field)
        await (await import("../../ui/status.ts")).setStatus(
          store,
          field,
          field.status === status ? undefined : status,
        );
    },
  };
}

export default {
  start(store) {
    const stops = [trackBaseline(store), followClock(store)];
    return () => {
      for (const stop of stops) stop();
    };
  },
  panels: [
    {
      id: "day",
      place: "side",
      order: 10,
      icon: CalendarClock,
      title: (t) => t("Today"),
      load: () => import("./day.ts"),
    },
  ],
  actions: [
    { ...move, place: "stop", label: (t) => t("Move stop") },
    {
      place: "stop",
      order: 12,
      icon: Pin,
      edits: true,
      label: (t, store, target) => (fieldOf(store, target)?.pinnedTo ? t("Unpin") : t("Pin")),
      run(store, target) {
        const pinnedTo = fieldOf(store, target)?.pinnedTo
          ? undefined
          : findRoute(store.state.plan, target)?.machine;
        // Its pieces on other machines must come over.
        const visits = visitsTo(store.state.plan, idOf(target));
        const replan = pinnedTo !== undefined && visits.some(({ route }) => route.machine !== pinnedTo);
        return store.edit((problem) => change(problem, "fields", idOf(target), { pinnedTo }), { replan });
      },
    },
    {
      ...toggle("done"),
      place: "stop",
      order: 13,
      icon: Check,
      label: (t, store, target) =>
        fieldOf(store, target)?.status === "done" ? t("Not done") : t("Mark done"),
    },
    {
      ...toggle("cancelled"),
      place: "field",
      order: 14,
      icon: Ban,
      label: (t, store, target) =>
        fieldOf(store, target)?.status === "cancelled" ? t("Restore order") : t("Cancel order"),
    },
    { ...remedy, place: "unserved", label: (t) => t("Remedies") },
    { ...remedy, place: "declined", label: (t) => t("Serve it anyway") },
    { ...move, place: "unserved", label: (t) => t("Put on a route") },
    { ...move, place: "declined", label: (t) => t("Put on a route") },
    {
      place: "route",
      order: 60,
      icon: Wrench,
      edits: true,
      label: (t) => t("Breakdown"),
      run: async (store) => (await import("./event-dialogs.ts")).askBreakdown(store),
    },
  ],
} satisfies Feature;
