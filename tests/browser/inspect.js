/** What every screen must pass: no serious axe-core finding, no markup from a name, nothing wider than the window. */

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const axeSource = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

/** A name that leaves an element behind if it is ever taken for HTML, in text or in an attribute. */
export const marked = (name) => `${name}"'><tt>`;

/** Runs in the page. */
async function faultsOf(scope) {
  const within = (root) =>
    [...root.querySelectorAll("*")].flatMap((each) => [
      each,
      ...(each.shadowRoot ? within(each.shadowRoot) : []),
    ]);
  const parentOf = (element) => element.parentElement ?? element.getRootNode().host;
  const isBelow = (element, test) => Boolean(element) && (test(element) || isBelow(parentOf(element), test));
  const name = (element) =>
    `${element.getRootNode().host?.localName ?? ""} ${element.cloneNode().outerHTML.slice(0, 90)}`;
  const elements = within(document);
  await Promise.all(elements.map((element) => element.updateComplete));
  const faults = elements
    .filter(({ localName }) => localName === "tt")
    .map((each) => `markup in ${name(parentOf(each))}`);

  const { clientWidth, scrollWidth } = document.documentElement;
  if (scrollWidth > clientWidth) faults.push(`the page is ${scrollWidth} px wide`);
  const scrolls = (each) =>
    /auto|scroll/.test(getComputedStyle(each).overflowX) && each.scrollWidth > each.clientWidth + 1;
  // Tables, the timeline and the row of tabs are meant to be swiped, and a map to be panned.
  const isSwiped = (each) =>
    each.matches("nav") ||
    isBelow(each, ({ localName }) => localName === "fieldroute-timeline") ||
    within(each.shadowRoot ?? each).some((inner) => inner.matches("table, [role=grid]"));
  for (const element of elements.filter((each) => each.checkVisibility())) {
    const { left, right, width } = element.getBoundingClientRect();
    if (scrolls(element) && !isSwiped(element)) faults.push(`scrolls sideways: ${name(element)}`);
    if (width <= 1 || (left >= -1 && right <= clientWidth + 1)) continue;
    const isClipped = (each) =>
      scrolls(each) ||
      each.matches(".leaflet-container") ||
      getComputedStyle(each).textOverflow === "ellipsis";
    if (!isBelow(parentOf(element), isClipped)) faults.push(`outside the window: ${name(element)}`);
  }

  const { violations } = await window.axe.run(scope, { resultTypes: ["violations"] });
  for (const { id, impact, nodes } of violations.filter(({ impact }) =>
    ["serious", "critical"].includes(impact),
  )) {
    faults.push(
      `${impact} ${id} (${nodes.length}): ${nodes[0].html.slice(0, 120)} ${nodes[0].any[0]?.message ?? ""}`,
    );
  }
  return faults;
}

/** The faults of a page. axe-core, which is slow, looks only at the element `scope`. */
export async function inspect(page, scope = page.locator("html")) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axeSource);
  return scope.evaluate(faultsOf);
}
