export { InvalidInputError, PlannerError } from "./errors.ts";
export type { AtTime, Planner, PlannerOptions, PlanOutline } from "./planner.ts";
export { createPlanner } from "./planner.ts";
export type { Progress, SolveOptions } from "./search.ts";
export type * from "./types.ts";
