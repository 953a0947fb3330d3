import { Layers } from "lucide";
import type { Feature } from "../../state/features.ts";

export default {
  panels: [
    {
      id: "scenarios",
      place: "side",
      order: 60,
      icon: Layers,
      title: (t) => t("Scenarios"),
      when: (store) => store.state.storage,
      load: () => import("./scenarios.ts"),
    },
  ],
  start(store) {
    let watching: Promise<() => void> | undefined;
    const follow = (wanted: boolean) => {
      watching?.then((stop) => stop());
      watching = wanted
        ? import("./autosave.ts").then(({ autosaveOf }) => autosaveOf(store).watch())
        : undefined;
    };
    const unsubscribe = store.subscribe(["storage"], () => follow(store.state.storage));
    follow(store.state.storage);
    return () => {
      unsubscribe();
      follow(false);
    };
  },
} satisfies Feature;
