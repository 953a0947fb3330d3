import { Layers, Signpost } from "lucide";
import type { Feature } from "../../state/features.ts";
import { withDistances } from "./estimates.ts";
import type { Roads } from "./roads.ts";
import { changeSettings, restoreSettings } from "./settings.ts";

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
  ],
  amend: withDistances,
  start(store) {
    let roads: Roads | undefined;
    let connected = true;
    // Nothing more is loaded until there is a road matrix, or the panel that can ask for one.
    const follow = async () => {
      if (!roads && !store.state.problem.distancesKm && !store.state.openPanels.includes("roads")) return;
      roads ??= (await import("./roads.ts")).roadsOf(store);
      if (connected) roads.follow();
    };
    const subscriptions = [
      store.subscribe(["storage"], () => restoreSettings(store)),
      store.subscribe(["problem", "plan", "dragging", "solving", "openPanels"], () =>
        follow().catch((error) => store.report(error)),
      ),
    ];
    restoreSettings(store);
    return () => {
      connected = false;
      for (const end of subscriptions) end();
      roads?.cancel();
    };
  },
} satisfies Feature;
