// Generated from the Rust types.
export type * from "../../build/wasm/solver/solver.js";
