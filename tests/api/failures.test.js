import assert from "node:assert/strict";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createPlanner } from "fieldroute";
import { dist } from "../../scripts/folders.js";
import { runProgram, tempFolder } from "../support/cli.js";
import { smallProblem } from "../support/problems.js";
import { openBlankPage } from "./blank-page.js";

const BRIEF = { iterations: 5 };

test("a missing or damaged wasm file is named, and a later try reads it again", async () => {
  const wasmUrl = join(
    tempFolder({ "cut.wasm": readFileSync(join(dist, "solver.wasm")).subarray(0, 999) }),
    "cut.wasm",
  );
  await assert.rejects(createPlanner({ wasmUrl: `${wasmUrl}2` }), {
    code: "wasm-load",
    message: /cut\.wasm2/,
  });
  await assert.rejects(createPlanner({ wasmUrl }), { code: "wasm-load", message: /cut\.wasm/ });
  copyFileSync(join(dist, "solver.wasm"), wasmUrl);
  const planner = await createPlanner({ wasmUrl });
  assert.deepEqual((await planner.solve(smallProblem(), BRIEF)).unserved, []);
  planner.dispose();
});

test("a missing worker script is reported", async () => {
  await assert.rejects(createPlanner({ workerUrl: join(dist, "none.js") }), {
    code: "worker-load",
    message: /none\.js/,
  });
});

for (const victim of [0, 1]) {
  test(`Node: worker ${victim} of two is killed in mid-solve, reported and replaced`, async () => {
    const threads = [];
    const collect = (thread) => threads.push(thread);
    process.on("worker", collect);
    const planner = await createPlanner({ workers: 2 });
    const onProgress = ({ plan }) => plan && threads[victim].terminate();
    await assert.rejects(planner.solve(smallProblem(), { seconds: 3600, onProgress }), (error) => {
      assert.equal(error.code, "worker-crashed");
      assert.deepEqual(error.plan.unserved, []);
      return true;
    });
    assert.deepEqual((await planner.solve(smallProblem(), BRIEF)).unserved, []);
    assert.equal(threads.length, 3);
    process.off("worker", collect);
    planner.dispose();
  });
}

test("Node: a script that never disposes its planner still ends", async () => {
  const script = `import { createPlanner } from "fieldroute";
    const planner = await createPlanner();
    console.log((await planner.solve(${JSON.stringify(smallProblem())}, { seconds: 0.3 })).unserved.length);`;
  const run = await runProgram(process.execPath, ["--input-type=module", "-e", script], {
    cwd: dist,
    timeout: 60_000,
  });
  assert.deepEqual(run, { code: 0, stdout: "0\n", stderr: "" });
});

for (const ending of ["is terminated", "throws"]) {
  test(`Chromium: a worker that ${ending} in mid-solve is reported and replaced`, async (t) => {
    const page = await openBlankPage(t, { allowErrors: [/out of the blue/] });
    await page.evaluate(async (problem) => {
      globalThis.Worker = class extends Worker {
        constructor(...args) {
          super(...args);
          globalThis.latest = this;
        }
      };
      globalThis.planner = await (await import("./index.js")).createPlanner({ workers: 1 });
      await new Promise((resolve) => {
        const searching = planner.solve(problem, { seconds: 3600, onProgress: resolve });
        globalThis.failure = searching.catch(({ code, detail, plan }) => ({
          code,
          detail,
          unserved: plan.unserved,
        }));
      });
    }, smallProblem());
    if (ending === "throws")
      await page.workers()[0].evaluate('void setTimeout(() => { throw Error("out of the blue"); })');
    else await page.evaluate(() => latest.terminate());
    const { detail, ...report } = await page.evaluate(() => failure);
    assert.deepEqual(report, { code: "worker-crashed", unserved: [] });
    assert.match(detail, ending === "throws" ? /out of the blue/ : /ended from outside/);
    const plan = await page.evaluate(
      ([problem, options]) => planner.solve(problem, options),
      [smallProblem(), BRIEF],
    );
    assert.deepEqual(plan.unserved, []);
  });
}

test("Chromium: files that fail to load are named", async (t) => {
  const page = await openBlankPage(t, { allowErrors: [/404/] });
  const failureOf = (options) =>
    page.evaluate(async (given) => {
      const { createPlanner } = await import("./index.js");
      return createPlanner(given).catch(({ code, detail }) => `${code} ${detail}`);
    }, options);
  assert.match(await failureOf({ wasmUrl: "none.wasm" }), /^wasm-load .*none\.wasm: status 404/);
  assert.match(await failureOf({ wasmUrl: "index.html" }), /^wasm-load .*index\.html/);
  assert.match(await failureOf({ workerUrl: "none.js" }), /^worker-load .*none\.js/);
});
