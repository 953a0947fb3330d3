import type { Feature } from "../state/features.ts";

/** Each folder of `views/` joins the planner with a small `feature.ts` that loads the rest on demand. */
export const features = Object.values(
  import.meta.glob<Feature>("../views/*/feature.ts", { eager: true, import: "default" }),
);
