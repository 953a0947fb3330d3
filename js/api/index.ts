export { InvalidInputError, PlannerError } from "./errors.ts";
export type { PlanInput, ProblemInput, Time } from "./inputs.ts";
export type { AtTime, Planner, PlannerOptions } from "./planner.ts";
export { createPlanner } from "./planner.ts";
export type { Progress, SolveOptions } from "./search.ts";
export type * from "./types.ts";
