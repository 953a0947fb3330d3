// `--mode package` builds the npm package; any other mode builds the static site.
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";
import * as folders from "./scripts/folders.js";
import { inlineCopy } from "./scripts/inline-copy.js";
import { offline } from "./scripts/offline-plugin.ts";

const www = fileURLToPath(new URL("www/", import.meta.url));

/** The sources name the modules of the full build. */
const resolve = { alias: [{ find: /^(\.\.\/)+build\/wasm/, replacement: folders.wasm }] };

/** @type {import("vite").UserConfig} */
const site = {
  resolve,
  root: www,
  base: "./",
  plugins: [offline()],
  worker: { format: "es" },
  build: {
    outDir: folders.site,
    emptyOutDir: true,
    target: "es2022",
    reportCompressedSize: false,
    rolldownOptions: {
      input: readdirSync(www)
        .filter((name) => name.endsWith(".html"))
        .map((name) => www + name),
    },
  },
};

/** Hosts with a strict content security policy copy the workers and modules by these names. */
const plainNames = {
  entryFileNames: "[name].js",
  /** @param {{ names: string[] }} asset */
  assetFileNames: ({ names }) => names[0]?.replace("_bg", "") ?? "[name][extname]",
  minify: true,
};

/** @type {import("vite").UserConfig} */
const npmPackage = {
  resolve,
  base: "./",
  publicDir: false,
  plugins: folders.isDev ? [] : [inlineCopy()],
  worker: { format: "es", rolldownOptions: { output: plainNames } },
  build: {
    outDir: folders.dist,
    target: "es2022",
    reportCompressedSize: false,
    lib: {
      formats: ["es"],
      entry: {
        index: "js/api/index.ts",
        element: "www/element/index.ts",
        "element-server": "js/api/element-types.ts",
        files: "js/api/files/index.ts",
        roads: "js/api/roads/index.ts",
        cli: "js/cli/main.ts",
      },
    },
    // Libraries are bundled, so that a plain page can import the files as they are.
    rolldownOptions: {
      external: /^node:/,
      output: {
        ...plainNames,
        chunkFileNames: "[name]-[hash].js",
        // What every entry needs to talk to a worker is one download, not four.
        codeSplitting: {
          groups: [{ name: "core", test: /js[\\/]api[\\/](errors|json|threads|tables[\\/](send|table))/ }],
        },
      },
    },
  },
};

// The site that `npm start` serves while it is still building must not be kept for offline use.
const early = { ...site, plugins: [] };

export default defineConfig(({ mode }) =>
  mode === "package" ? npmPackage : mode === "early" ? early : site,
);
