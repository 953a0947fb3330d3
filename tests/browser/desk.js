// What the tests of the dispatcher's views share.
import { settled, stateOf } from "../support/planner.js";

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });

/** Opens a panel, and resolves with it. */
export async function openPanel(page, name) {
  await button(page.getByRole("navigation"), name).click();
  return page.getByRole("region", { name, exact: true });
}

/** Does something that edits, and waits for the plan that follows. */
export async function editing(page, action) {
  const before = await page.evaluateHandle(() => document.querySelector("fieldroute-planner").store.state);
  await action();
  await page.waitForFunction((was) => {
    const is = document.querySelector("fieldroute-planner").store.state;
    return ["problem", "plan", "now"].some((key) => is[key] !== was[key]);
  }, before);
  await settled(page);
}

export async function enter(input, text) {
  await input.fill(text);
  await input.press("Enter");
}

export function select(page, id) {
  return page.evaluate(
    (id) => document.querySelector("fieldroute-planner").store.reveal({ kind: "field", id }),
    id,
  );
}

export async function fieldOf(page, id) {
  return (await stateOf(page, "problem")).fields.find((field) => field.id === id);
}

export const routeOf = (plan, id) => plan.routes.find(({ stops }) => stops.some(({ field }) => field === id));

/** Resolves when the stored copy of the open scenario has the name and the cost that are on screen. */
export function saved(page) {
  return page.waitForFunction(() => {
    const { scenarios, problem, plan } = document.querySelector("fieldroute-planner").store.state;
    const summary = scenarios?.list.find(({ id }) => id === scenarios.id);
    return (
      summary?.figures && summary.name === problem.name && summary.figures.cost.total === plan?.cost.total
    );
  });
}
