import init, * as solver from "../../build/wasm/solver/solver.js";
import { search, steer } from "./search-runner.ts";
import { acceptingTables } from "./tables/receive.ts";
import { serve } from "./threads/serve.ts";

const calls = { ...(solver as Omit<typeof solver, "Search" | "Step">), search, steer };

export type SolverCalls = typeof calls;

serve(init, acceptingTables(solver, calls));
