import { DoorOpen, Layers, Signpost, X } from "lucide";
import type { Problem } from "../../../js/api/types.ts";
import { withGate } from "../../state/edits.ts";
import type { Feature } from "../../state/features.ts";
import { fieldsById } from "../../state/lookup.ts";
import type { Location, Place, Target } from "../../state/state.ts";
import type { Store } from "../../state/store.ts";
import { changeSettings, restoreSettings } from "./settings.ts";

// Nothing more is loaded until there are roads, or the panel that can ask for some.
const ownRoads = async (store: Store) => (await import("./own-roads.ts")).ownRoadsOf(store);
const osrmRoads = async (store: Store) => (await import("./osrm-roads.ts")).osrmRoadsOf(store);

const hasGate = ({ state }: Store, target?: Target) =>
  fieldsById(state.problem).get((target as Place).id)?.gate !== undefined;
const setGate = (store: Store, target: Target | undefined, gate: Location | undefined) =>
  store.edit((problem) => withGate(problem, (target as Place).id, gate));

async function amend(store: Store, before: Problem, after: Problem) {
  if (!after.distancesKm && !after.durationsMin) return after;
  if (store.state.roads) return (await ownRoads(store)).amend(before, after);
  return (await import("./estimates.ts")).withEstimates(store, before, after);
}

export default {
  panels: [
    {
      id: "roads",
      place: "side",
      order: 40,
      icon: Signpost,
      title: (t) => t("Roads"),
      load: () => import("./panel.ts"),
    },
  ],
  actions: [
    {
      place: "map",
      icon: Layers,
      label: (t, { state }) => (state.tiles ? t("Hide background") : t("Background map")),
      when: ({ state }) => state.problem.coordinates === "wgs84",
      run: (store) => changeSettings(store, { tilesOn: !store.state.tiles }),
    },
    {
      place: "field",
      order: 91,
      icon: DoorOpen,
      edits: true,
      label: (t) => t("Set gate"),
      when: (store, target) => store.state.problem.distancesKm !== undefined || hasGate(store, target),
      async run(store, target) {
        const gate = await store.pick(store.t("Choose where machines enter the field."));
        if (gate) await setGate(store, target, gate);
      },
    },
    {
      place: "field",
      order: 92,
      icon: X,
      edits: true,
      label: (t) => t("Remove gate"),
      when: hasGate,
      run: (store, target) => setGate(store, target, undefined),
    },
  ],
  amend,
  openRoads: async (store, file, isMadeUp) => (await ownRoads(store)).openFile(file, isMadeUp),
  traceRoutes: async (store) => store.state.roads && (await ownRoads(store)).traceAll(),
  start(store) {
    let [isFollowed, connected] = [false, true];
    const both = () => Promise.all([ownRoads(store), osrmRoads(store)]);
    const follow = async () => {
      const { problem, roads, openPanels } = store.state;
      isFollowed ||= Boolean(problem.distancesKm ?? roads) || openPanels.includes("roads");
      if (isFollowed) for (const each of await both()) if (connected) each.follow();
    };
    const subscriptions = [
      store.subscribe(["storage"], () => restoreSettings(store)),
      store.subscribe(["problem", "roads", "plan", "dragging", "solving", "openPanels"], () =>
        follow().catch((error) => store.report(error)),
      ),
    ];
    restoreSettings(store);
    if (store.state.roads) follow();
    return async () => {
      connected = false;
      for (const end of subscriptions) end();
      if (isFollowed) for (const each of await both()) each.close();
    };
  },
} satisfies Feature;
