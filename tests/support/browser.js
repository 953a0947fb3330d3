// One Chromium and one server for a test file; a fresh profile for each test.
import assert from "node:assert/strict";
import { after } from "node:test";
import * as folders from "../../scripts/folders.js";
import { DESKTOP, launchChromium } from "./chromium.js";
import { serveFolder } from "./server.js";

export { PHONE } from "./chromium.js";

let browser;
let site;
/** The profiles of each test. */
const contexts = new WeakMap();

after(async () => {
  (await site)?.close();
  await (await browser)?.close();
});

/** The address of the built site. It is below a sub-path, so that every test shows that this works. */
export async function siteUrl(path = "") {
  site ??= serveFolder(folders.site, { base: "/some/where/" });
  return (await site).url + path;
}

/**
 * Opens `url` in a fresh profile that closes with the test `t`. The test fails if any page of the profile
 * throws or logs an error that no pattern of `allowErrors` matches.
 * `before(page)` runs ahead of the navigation. Other options are those of Playwright's `newContext`.
 */
export async function openPage(t, url, { allowErrors = [], before, ...options } = {}) {
  browser ??= launchChromium();
  const context = await (await browser).newContext({ ...DESKTOP, locale: "en-GB", ...options });
  contexts.set(t, [...(contexts.get(t) ?? []), context]);
  context.setDefaultTimeout(60_000);
  const errors = [];
  context.on("weberror", (event) => errors.push(event.error().stack || event.error().message));
  context.on("console", (message) => {
    if (message.type() === "error") errors.push(`${message.text()} (${message.location().url})`);
  });
  t.after(async () => {
    await context.close();
    const unexpected = errors.filter((error) => !allowErrors.some((pattern) => pattern.test(error)));
    assert.deepEqual(unexpected, [], "the page reported errors");
  });
  const page = await context.newPage();
  await before?.(page);
  await page.goto(url);
  return page;
}

/** Closes a server with the test, after its pages: a download that is still running would be refused and reported. */
export function closeAfterPages(t, server) {
  t.after(async () => {
    await Promise.all((contexts.get(t) ?? []).map((context) => context.close()));
    await server.close();
  });
}

/** Opens a page of the built site, as `openPage` does. Service workers are blocked unless asked for. */
export async function openSite(t, { path, ...options } = {}) {
  return openPage(t, await siteUrl(path), { serviceWorkers: "block", ...options });
}
