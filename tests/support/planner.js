// Drives a <fieldroute-planner> on a page as a user would, and reads its state.

/**
 * Resolves when the planner has a problem, has ended its search, and has drawn the plan.
 * @param {import("playwright-core").Page} page
 */
export async function settled(page) {
  await page.waitForFunction(() => document.querySelector("fieldroute-planner")?.store?.state.opened);
  await page.evaluate(() => document.querySelector("fieldroute-planner")?.store.settled());
  await page.waitForFunction(() => {
    const { state, map } = /** @type {any} */ (document.querySelector("fieldroute-planner")).store;
    const painted = map?.surface.painted?.scene;
    return !state.dragging && !state.solving && painted?.plan === state.plan && painted?.problem === state.problem;
  });
}

/**
 * @param {import("playwright-core").Page} page
 * @param {string} key
 */
export function stateOf(page, key) {
  return page.evaluate((key) => /** @type {any} */ (document.querySelector("fieldroute-planner")).store.state[key], key);
}

/**
 * Opens a problem, with searches of a few iterations so that nothing waits on the clock.
 * @param {import("playwright-core").Page} page
 * @param {object} problem A problem, or the generator's options.
 */
export async function loadProblem(page, problem, settings = { iterations: 5, seed: 1 }) {
  await page.waitForFunction(() => document.querySelector("fieldroute-planner")?.store?.state.opened);
  await page.evaluate(
    async ([problem, settings]) => {
      const { store } = /** @type {any} */ (document.querySelector("fieldroute-planner"));
      store.set({ settings });
      const errors = await store.load("machines" in problem ? problem : await (await store.planner()).generate(problem));
      if (errors.length > 0) throw new Error(JSON.stringify(errors));
    },
    /** @type {const} */ ([problem, settings]),
  );
  await settled(page);
}

/**
 * Where a location is in the window.
 * @param {import("playwright-core").Page} page
 * @param {number[]} location
 * @returns {Promise<[number, number]>}
 */
export function pixelOf(page, location) {
  return page.evaluate((at) => /** @type {any} */ (document.querySelector("fieldroute-planner")).store.map.toClient(at), location);
}

/**
 * A mouse, or a finger on a page that has touch.
 * @param {import("playwright-core").Page} page
 * @param {"mouse" | "touch"} kind
 */
export async function pointer(page, kind) {
  const session = await page.context().newCDPSession(page);
  /** @type {(type: "touchStart" | "touchMove" | "touchEnd", at?: [number, number]) => Promise<unknown>} */
  const touch = (type, at) => session.send("Input.dispatchTouchEvent", { type, touchPoints: at ? [{ x: at[0], y: at[1] }] : [] });
  return {
    /** @param {[number, number]} at */
    down: (at) => (kind === "touch" ? touch("touchStart", at) : page.mouse.move(...at).then(() => page.mouse.down())),
    /** @param {[number, number]} at */
    move: (at) => (kind === "touch" ? touch("touchMove", at) : page.mouse.move(...at)),
    up: () => (kind === "touch" ? touch("touchEnd") : page.mouse.up()),
  };
}

/**
 * Clicks an entry of one of the header's menus.
 * @param {import("playwright-core").Page} page
 * @param {string} menu
 * @param {string | RegExp} name
 */
export async function chooseFromMenu(page, menu, name) {
  await page.getByRole("button", { name: menu, exact: true }).click();
  await page.getByRole("menuitem", { name }).click();
}
