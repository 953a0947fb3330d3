// A module hook of Node, with which a test that imports "fieldroute" gets the development build.
import { register } from "node:module";
import { pathToFileURL } from "node:url";
import { isMainThread } from "node:worker_threads";
import { dist } from "./folders.js";

if (isMainThread) register(import.meta.url);

/** @type {import("node:module").ResolveHook} */
export function resolve(specifier, context, next) {
  if (specifier.split("/")[0] !== "fieldroute") return next(specifier, context);
  return next(specifier, { ...context, parentURL: pathToFileURL(`${dist}/index.js`).href });
}
