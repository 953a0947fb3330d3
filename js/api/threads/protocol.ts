import type { InputError } from "../types.ts";

/** The functions that a worker offers. */
export type Calls = Record<string, (...args: never[]) => unknown>;

export type Request =
  | { kind: "load"; module: WebAssembly.Module }
  | { kind: "call"; id: number; name: string; args: unknown[] }
  | { kind: "ping" };

export type Reply =
  | { kind: "loaded" }
  | { kind: "result"; id: number; value: unknown }
  | { kind: "refusal"; id: number; errors: InputError[] }
  | { kind: "event"; event: unknown }
  | { kind: "crash"; detail: string }
  /** The worker holds this Web Lock for as long as it lives. */
  | { kind: "lock"; name: string }
  | { kind: "pong" };
