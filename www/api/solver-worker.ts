import init, {
  applyRemedy,
  changes,
  evaluate,
  generate,
  moveStop,
  normalize,
  partition,
  randomSeed,
  remedies,
  tasks,
  validate,
} from "../../build/wasm/solver/solver.js";
import { search, steer } from "./search-runner.ts";
import { serve } from "./threads/serve.ts";

const calls = {
  applyRemedy,
  changes,
  evaluate,
  generate,
  moveStop,
  normalize,
  partition,
  randomSeed,
  remedies,
  search,
  steer,
  tasks,
  validate,
};

export type SolverCalls = typeof calls;

serve(init, calls);
