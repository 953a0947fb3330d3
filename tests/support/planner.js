// @ts-nocheck: most of this runs in the page, and tests carry no annotations.
// Drives the <fieldroute-planner> of a page as a user would, and reads its state.

const opened = (page) =>
  page.waitForFunction(() => document.querySelector("fieldroute-planner")?.store?.state.opened);

/** Resolves when the planner has a problem, has ended its search, and has drawn the plan. */
export async function settled(page) {
  await opened(page);
  await page.evaluate(() => document.querySelector("fieldroute-planner").store.settled());
  await page.waitForFunction(() => {
    const { state, map } = document.querySelector("fieldroute-planner").store;
    const painted = map?.surface.painted?.scene;
    return (
      !state.dragging && !state.solving && painted?.plan === state.plan && painted?.problem === state.problem
    );
  });
}

export function stateOf(page, key) {
  return page.evaluate((key) => document.querySelector("fieldroute-planner").store.state[key], key);
}

/** Opens a problem, or one made from the generator's options. By default no search waits on the clock. */
export async function loadProblem(
  page,
  problem,
  settings = /** @type {object} */ ({ iterations: 5, seed: 1 }),
) {
  await opened(page);
  await page.evaluate(
    async ([problem, settings]) => {
      const { store } = document.querySelector("fieldroute-planner");
      store.set({ settings });
      const errors = await store.load(
        "machines" in problem ? problem : await (await store.planner()).generate(problem),
      );
      if (errors.length > 0) throw new Error(JSON.stringify(errors));
    },
    [problem, settings],
  );
  await settled(page);
}

/** The current plan, priced afresh against the current problem. */
export function evaluation(page) {
  return page.evaluate(async () => {
    const { store } = document.querySelector("fieldroute-planner");
    return (await store.planner()).evaluate(store.state.problem, store.state.plan);
  });
}

/** Where a location is in the window. */
export function pixelOf(page, location) {
  return page.evaluate((at) => document.querySelector("fieldroute-planner").store.map.toClient(at), location);
}

/** A `"mouse"`, or a finger on a page that has `"touch"`. */
export async function pointer(page, kind) {
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...points) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints: points.map(([x, y]) => ({ x, y })) });
  if (kind === "touch") {
    return {
      down: (at) => touch("touchStart", at),
      move: (at) => touch("touchMove", at),
      up: () => touch("touchEnd"),
    };
  }
  const { mouse } = page;
  return {
    down: (at) => mouse.move(...at).then(() => mouse.down()),
    move: (at) => mouse.move(...at),
    up: () => mouse.up(),
  };
}

/** Clicks an entry of one of the header's menus. */
export async function chooseFromMenu(page, menu, name) {
  await page.getByRole("button", { name: menu, exact: true }).click();
  await page.getByRole("menuitem", { name }).click();
}

export async function dropFile(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(content)]],
  );
  await page.locator("fieldroute-planner").dispatchEvent("drop", { dataTransfer });
}
