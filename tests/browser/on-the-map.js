// Pointing at locations on the map, and reading what the page then says.
import { pixelOf, pointer } from "../support/planner.js";
import { editing } from "./desk.js";

export const withStore = (page, act, value) =>
  page.evaluate(`(${act})(document.querySelector("fieldroute-planner").store, ${JSON.stringify(value)})`);

export const list = (page, name) => page.getByRole("list", { name, exact: true });

export async function textOf(locator) {
  await locator.first().waitFor();
  return (await locator.allInnerTexts()).join(" | ").replace(/\s+/g, " ").trim();
}

export const clickAt = async (page, location) => page.mouse.click(...(await pixelOf(page, location)));

/** Drags through some locations, and waits for the plan. */
export function dragTo(page, from, ...locations) {
  return editing(page, async () => {
    const mouse = await pointer(page, "mouse");
    await mouse.down(await pixelOf(page, from));
    for (const location of locations) await mouse.move(await pixelOf(page, location));
    await mouse.up();
  });
}
