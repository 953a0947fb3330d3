// The declarations of `fieldroute/element`. Inside the project, the tag has the type of its class instead.
import type { PlannerElement } from "./element-types.ts";

export type { PlannerElement, PlannerEvents, PlannerProperties } from "./element-types.ts";

declare global {
  interface HTMLElementTagNameMap {
    "fieldroute-planner": PlannerElement;
  }
}
