// The element as a host sees it. This is the type of `fieldroute/element`, so it imports no library of the page.
// Having no code, it is also what a server gets for that import: the tag is defined in the browser.
import type { ProblemInput } from "./inputs.ts";
import type { Figures, InputError, Plan, Problem, SearchOptions } from "./types.ts";

export interface PlannerEvents {
  /** The user edited, opened or undid something. */
  problemchange: CustomEvent<Problem>;
  /** One iteration of the search. */
  progress: CustomEvent<Figures>;
  /** A new or better plan for the current problem. */
  plan: CustomEvent<Plan>;
  /** The host's problem or plan was refused, and the earlier one stays. */
  invalid: CustomEvent<InputError[]>;
}

export interface PlannerProperties {
  /** Setting it plans it. The element never changes the object that it is given. */
  get problem(): Problem;
  set problem(problem: Exclude<ProblemInput, string>);
  /** The best plan so far. Setting it shows that plan, priced afresh, without a search. */
  plan: Plan | undefined;
  /** The options of every search. */
  settings?: Omit<SearchOptions, "now">;
  /** The `lang` attribute: `en` or `zh`. Default: the page's language. */
  language?: string;
  /** Default: the system's. */
  theme?: "light" | "dark";
  /** Shows the problem and its plan, and allows no edit. */
  readonly: boolean;
  /** The ids of the panels on offer, with spaces between. Default: all. */
  panels?: string;
  /** Offers the panels that keep scenarios in the browser. */
  storage: boolean;
  /** Where the order form and the job sheet page are served. */
  siteUrl?: string;
  /** As for `createPlanner`. */
  workers?: number;
  /** As for `createPlanner`. */
  workerUrl?: string;
  /** As for `createPlanner`. */
  wasmUrl?: string;
}

interface PlannerListeners {
  addEventListener<Name extends keyof PlannerEvents>(
    name: Name,
    listener: (event: PlannerEvents[Name]) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
  removeEventListener<Name extends keyof PlannerEvents>(
    name: Name,
    listener: (event: PlannerEvents[Name]) => void,
    options?: boolean | EventListenerOptions,
  ): void;
}

/** `<fieldroute-planner>`. */
export type PlannerElement = PlannerProperties & PlannerListeners & HTMLElement;
