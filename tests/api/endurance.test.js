// Memory is read from the heaps themselves, after a collection, so a busy machine does not change it.
import assert from "node:assert/strict";
import { once } from "node:events";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { createPlanner } from "fieldroute";
import { dist } from "../../scripts/folders.js";
import { tempFolder } from "../support/cli.js";
import { smallProblem } from "../support/problems.js";
import { openBlankPage } from "./blank-page.js";

const SLACK_BYTES = 1e6;

/** The bytes in use on the page's JavaScript heap, once its workers have ended. */
async function heapOf(page) {
  while (page.workers().length > 0) await page.workers()[0].waitForEvent("close");
  await page.evaluate(async () => {
    while ((await navigator.locks.query()).pending.length > 0);
  });
  const session = await page.context().newCDPSession(page);
  await session.send("HeapProfiler.collectGarbage");
  const { usedSize } = await session.send("Runtime.getHeapUsage");
  await session.detach();
  return usedSize;
}

test("memory stays flat over 2,000 re-plans", async (t) => {
  // The package's worker, with a side channel on which it tells the size of its heap and its module's memory.
  const probe = `import { setFlagsFromString, getHeapStatistics } from "node:v8";
    import { runInNewContext } from "node:vm";
    setFlagsFromString("--expose-gc");
    const gc = runInNewContext("gc");
    const { instantiate } = WebAssembly;
    let instance;
    WebAssembly.instantiate = async (...args) => {
      const made = await instantiate(...args);
      if (made.exports?.validate) instance = made;
      return made;
    };
    const channel = new BroadcastChannel("memory");
    channel.onmessage = () => {
      gc();
      channel.postMessage({ heap: getHeapStatistics().used_heap_size, wasm: instance.exports.memory.buffer.byteLength });
    };
    await import(${JSON.stringify(pathToFileURL(join(dist, "solver-worker.js")))});`;
  const planner = await createPlanner({
    workers: 1,
    workerUrl: join(tempFolder({ "probe.mjs": probe }), "probe.mjs"),
  });
  const channel = new BroadcastChannel("memory");
  t.after(() => {
    channel.close();
    planner.dispose();
  });
  setFlagsFromString("--expose-gc");
  async function measure() {
    channel.postMessage(null);
    const [{ data }] = await once(channel, "message");
    runInNewContext("gc")();
    return { ...data, caller: process.memoryUsage().heapUsed };
  }

  const problem = await planner.generate({ centers: 3, fields: 12, seed: 1 });
  // One signal for all, as a host might keep for the life of its page.
  const { signal } = new AbortController();
  let plan;
  async function replan(times) {
    for (let index = 0; index < times; index++) {
      problem.fields[index % 12].location = [index % 97, index % 89];
      // As in a drag, many are superseded; and a refusal must free its memory too.
      const options = index % 2 ? { signal, iterations: 1 } : { signal: AbortSignal.abort() };
      plan = await planner.solve(problem, { ...options, start: plan ?? { routes: [] }, onProgress() {} });
      if (index % 10 === 0) await assert.rejects(planner.solve(problem, { seconds: -1 }));
    }
  }
  await replan(200);
  const before = await measure();
  await replan(2000);
  const after = await measure();
  t.diagnostic(JSON.stringify({ before, after }));
  for (const key of Object.keys(before)) assert.ok(after[key] < before[key] + SLACK_BYTES, key);
});

test("memory stays flat over 100 planners, and every worker ends", async (t) => {
  const page = await openBlankPage(t);
  const cycle = (times) =>
    page.evaluate(
      async ([problem, count]) => {
        const { createPlanner } = await import("./index.js");
        for (let index = 0; index < count; index++) {
          const planner = await createPlanner({ workers: 1 });
          await planner.solve(problem, { iterations: 1 });
          planner.dispose();
          globalThis.disposed = [...(globalThis.disposed ?? []), new WeakRef(planner)];
        }
      },
      [smallProblem(), times],
    );
  await cycle(10);
  const before = await heapOf(page);
  await cycle(100);
  const after = await heapOf(page);
  t.diagnostic(JSON.stringify({ before, after }));
  assert.ok(after < before + SLACK_BYTES / 4);
  assert.equal(await page.evaluate(() => disposed.filter((planner) => planner.deref()).length), 0);
});
