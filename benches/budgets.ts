// What the package and the page cost to load. Alone: node --import tsx benches/budgets.ts
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import type { Browser } from "playwright-core";
import { root } from "../scripts/setup/shell.js";
import { DESKTOP, launchChromium } from "../tests/support/chromium.js";
import { serveFolder } from "../tests/support/server.js";

const OPENINGS = 5;

export const BUDGETS = { solverKb: 325, pageKb: 445, firstPlanMs: 1000 };

function gzippedKb(folder: string, paths: string[]): number {
  const sizes = [...new Set(paths)].map(
    (path) => gzipSync(readFileSync(join(folder, path)), { level: 9 }).length,
  );
  return sizes.reduce((sum, size) => sum + size, 0) / 1000;
}

/** Every file of the package that a page fetches to plan a problem without the element. */
export async function measureSolver(browser: Browser): Promise<number> {
  const folder = join(root, "dist");
  const server = await serveFolder(folder, { files: { "index.html": "" } });
  const page = await browser.newPage();
  await page.goto(server.url);
  await page.evaluate(`import("./index.js").then(async ({ createPlanner }) => {
    const planner = await createPlanner();
    await planner.solve(await planner.generate({ centers: 1, fields: 5, seed: 1 }), { iterations: 1 });
  })`);
  await page.close();
  server.close();
  return gzippedKb(
    folder,
    server.requests.filter((path) => path !== "index.html"),
  );
}

/** Opens the site with an empty cache. The plan counts as drawn in the frame after it arrives. */
export async function measurePage(browser: Browser): Promise<{ kb: number; ms: number }> {
  const folder = join(root, "site");
  const server = await serveFolder(folder);
  const page = await browser.newPage(DESKTOP);
  const drawn = new Promise<{ kb: number; ms: number }>((resolve, reject) => {
    page.on("pageerror", reject);
    void page.exposeFunction("planDrawn", (ms: number, at: number) => {
      resolve({ kb: gzippedKb(folder, server.requestsBefore(at)), ms });
    });
  });
  await page.addInitScript(`addEventListener("plan", () => {
    const at = Date.now();
    requestAnimationFrame(() => requestAnimationFrame(() => planDrawn(performance.now(), at)));
  }, { capture: true, once: true })`);
  await page.goto(server.url);
  const figures = await drawn;
  await page.close();
  server.close();
  return figures;
}

export async function printBudgets(): Promise<void> {
  const browser = await launchChromium();
  try {
    const solverKb = await measureSolver(browser);
    const openings = [];
    while (openings.length < OPENINGS) openings.push(await measurePage(browser));
    const times = openings.map(({ ms }) => ms).sort((a, b) => a - b);
    const rows = [
      ["Headless solver, gzipped", solverKb, BUDGETS.solverKb, "kB"],
      [
        "Loaded before the page's first plan, gzipped",
        Math.max(...openings.map(({ kb }) => kb)),
        BUDGETS.pageKb,
        "kB",
      ],
      [
        `First plan drawn on loopback, median of ${OPENINGS}`,
        times[OPENINGS >> 1] ?? 0,
        BUDGETS.firstPlanMs,
        "ms",
      ],
    ] as const;
    console.log("| Budget | Measured | Limit | |\n|---|--:|--:|---|");
    for (const [name, measured, limit, unit] of rows) {
      console.log(
        `| ${name} | ${measured.toFixed(0)} ${unit} | ${limit} ${unit} | ${measured <= limit ? "kept" : "missed"} |`,
      );
    }
  } finally {
    await browser.close();
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await printBudgets();
