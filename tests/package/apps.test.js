// Each example, outside the checkout, on the package's tarball and with no bundler configuration.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { npm, packageScript } from "../../scripts/setup/npm.js";
import { closeAfterPages, openPage } from "../support/browser.js";
import { serveFolder } from "../support/server.js";
import { assertPlans, createAppFromTarball, PLANNED, succeed } from "./consumer.js";

const app = await createAppFromTarball();
const installed = join(app, "node_modules/fieldroute");
const vite = packageScript("vite/bin/vite.js");
const CORS = { "access-control-allow-origin": "*" };

async function serve(t, folder, options) {
  const server = await serveFolder(folder, options);
  closeAfterPages(t, server);
  return server;
}

async function assertPrints(page) {
  await page.locator("output").filter({ hasText: PLANNED }).waitFor();
}

/** Reading a spreadsheet needs a worker and a module that are loaded on demand. */
async function assertImports(page) {
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["id,x,y,area (ha),duration (min)\nRiverside,20,20,2,30\n"], "fields.csv"));
    return transfer;
  });
  await page.locator("fieldroute-planner").dispatchEvent("drop", { dataTransfer });
  await page.getByRole("dialog").getByText("Riverside").first().waitFor();
  // So does routing.
  await page.keyboard.press("Escape");
  await page.getByRole("button", { name: "Examples", exact: true }).click();
  await page.getByRole("button", { name: /Roads and tracks/ }).click();
  await page.getByText("Made-up roads").waitFor();
}

test("a plain page", async (t) => {
  await assertPlans(await openPage(t, `${(await serve(t, app)).url}html/`));
});

test("a plain page with the package on another origin", async (t) => {
  const cdn = await serve(t, installed, { headers: CORS, base: "/npm/fieldroute@0/" });
  const html = readFileSync(join(app, "html/index.html"), "utf8").replace(
    "../node_modules/fieldroute/",
    cdn.url,
  );
  const page = await openPage(t, `${(await serve(t, app, { files: { "html/index.html": html } })).url}html/`);
  await assertPlans(page);
  await assertImports(page);
  assert.ok(cdn.requests.includes("dist/solver-worker.js"));
});

test("a strict content security policy, with the scripts on another origin and no blob workers", async (t) => {
  const cdn = await serve(t, installed, { headers: CORS });
  const read = (path) => readFileSync(join(app, path), "utf8");
  const html = read("csp/index.html").replace("script-src", `worker-src 'self'; script-src ${cdn.url}`);
  const files = {
    "csp/index.html": html,
    "csp/main.js": read("csp/main.js").replace("../node_modules/fieldroute/", cdn.url),
  };
  const headers = { "content-security-policy": html.match(/content="(default-src.*?)"/)[1] };
  const page = await openPage(t, `${(await serve(t, app, { files, headers })).url}csp/`);
  await assertPlans(page);
  await assertImports(page);
  assert.deepEqual(
    cdn.requests.filter((path) => /worker|wasm/.test(path)),
    [],
  );
});

test("React under Vite's development server", async (t) => {
  const [node, ...args] = [...vite, "react", "--host", "127.0.0.1", "--port", "0"];
  const server = spawn(node, args, {
    cwd: app,
    env: { ...process.env, NO_COLOR: "1" },
    stdio: ["pipe", "pipe", "inherit"],
  });
  t.after(() => server.kill());
  let url;
  for await (const line of createInterface(server.stdout)) {
    url = line.match(/http:\/\/\S+/)?.[0];
    if (url) break;
  }
  server.stdout.resume();
  const page = await openPage(t, url);
  await assertPrints(page);
  await assertImports(page);
});

test("React built by Vite", async (t) => {
  await succeed(app, [...vite, "build", "react"]);
  const page = await openPage(t, (await serve(t, join(app, "react/dist"))).url);
  await assertPrints(page);
  await assertImports(page);
});

for (const mode of ["development", "production"]) {
  test(`webpack in ${mode}`, async (t) => {
    await succeed(join(app, "webpack"), [...packageScript("webpack/bin/webpack.js"), "--mode", mode]);
    await assertPrints(await openPage(t, `${(await serve(t, app)).url}webpack/`));
  });
}

test("a Node script, and npx", async () => {
  assert.match(await succeed(app, [process.execPath, "node/plan.js"]), PLANNED);
  const command = [...npm, "exec", "--no", "--", "fieldroute", "solve", "problem.json", "--iterations", "5"];
  assert.deepEqual(JSON.parse(await succeed(app, command)).unserved, []);
});

test("importing on a server defines nothing and does not throw", async () => {
  const script =
    'import "fieldroute"; import "fieldroute/element"; import "fieldroute/files"; import "fieldroute/roads"; console.log(typeof customElements);';
  assert.equal(await succeed(app, [process.execPath, "--input-type=module", "-e", script]), "undefined\n");
});

test("the types stand alone, and catch mistakes", async () => {
  const source = `import { createPlanner, type Plan } from "fieldroute";
    import "fieldroute/element";
    import { createFiles } from "fieldroute/files";
    import { createRouter, readRoads } from "fieldroute/roads";
    (await createFiles().import([])).errors.length;
    const problem = ${readFileSync(join(app, "problem.json"), "utf8")};
    const router = createRouter(await readRoads(new Blob([]), problem), { size: { widthM: 3 } });
    (await router.measure(problem)).problem.durationsMin?.length;
    const planner = await createPlanner();
    const plan: Plan = await planner.solve(problem, { onProgress: ({ bestCost }) => bestCost.toFixed() });
    const element = document.createElement("fieldroute-planner");
    element.problem = problem;
    element.addEventListener("plan", ({ detail }) => detail.cost.total - plan.cost.total);
    element.addEventListener("click", ({ clientX }) => clientX);
    // @ts-expect-error
    await planner.solve(problem, { algorithm: "tabu" });
    // @ts-expect-error
    plan.routes[0].stops[0].feild;`;
  writeFileSync(join(app, "typed.ts"), source);
  const flags = ["--noEmit", "--strict", "--target", "es2022", "--module", "nodenext", "typed.ts"];
  await succeed(app, [...packageScript("typescript/bin/tsc"), ...flags]);
});
