// The worker's end of a `Remote`.
import { nodeModule } from "./node.ts";
import type { Calls, Reply, Request } from "./protocol.ts";

type Port = Pick<MessagePort, "postMessage" | "onmessage">;

const port = (nodeModule?.("node:worker_threads").parentPort ?? globalThis) as unknown as Port;
const reply = (message: Reply) => port.postMessage(message);

/** Sends something to the `onEvent` of this worker's `Remote`. */
export function emit(event: unknown): void {
  reply({ kind: "event", event });
}

/** A browser sends no event when it kills a worker, but it does hand the worker's locks on. */
function holdLock(): Promise<void> | undefined {
  if (nodeModule || !navigator.locks) return undefined;
  const name = `fieldroute-${crypto.randomUUID()}`;
  return new Promise((settled) => {
    const hold = () => {
      reply({ kind: "lock", name });
      settled();
      return new Promise(() => {});
    };
    // Refused in a sandboxed frame. The pings of `Remote` then notice the end, only later.
    navigator.locks.request(name, hold).catch(() => settled());
  });
}

/**
 * Answers calls. A call refuses bad input by throwing an array of `InputError`. Anything else that is thrown
 * may have left the module's memory broken, so it ends the worker.
 */
export function serve(
  init: (input: { module_or_path: WebAssembly.Module }) => Promise<unknown>,
  calls: Calls,
): void {
  const locked = holdLock();
  const answer = async (request: Request): Promise<Reply> => {
    if (request.kind === "ping") return { kind: "pong" };
    try {
      if (request.kind === "load") {
        await Promise.all([init({ module_or_path: request.module }), locked]);
        return { kind: "loaded" };
      }
      return {
        kind: "result",
        id: request.id,
        value: await calls[request.name]?.(...(request.args as never[])),
      };
    } catch (error) {
      if (request.kind === "call" && Array.isArray(error))
        return { kind: "refusal", id: request.id, errors: error };
      return { kind: "crash", detail: `${error}` };
    }
  };
  port.onmessage = async ({ data }) => reply(await answer(data));
}
