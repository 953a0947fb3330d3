const TYPES = { js: "text/javascript", wasm: "application/wasm" };
const FILE_URL = /new URL\(["'`](?:\.\/)?([\w-]+\.(js|wasm))["'`],\s*import\.meta\.url\)/g;

/**
 * Writes a second copy of the package into inline/, with the workers and modules as data URLs. It is the
 * `development` export: development servers move a package's scripts away from the files beside them.
 * @returns {import("vite").Plugin}
 */
export function inlineCopy() {
  return {
    name: "inline-copy",
    enforce: "post",
    generateBundle(_, bundle) {
      /** @type {(match: string, name: string, extension: keyof typeof TYPES) => string} */
      const inline = (_, name, extension) => {
        const file = bundle[name];
        if (file?.type !== "asset") this.error(`the package has no file ${name}`);
        return `new URL("data:${TYPES[extension]};base64,${Buffer.from(file.source).toString("base64")}")`;
      };
      // A set's loop also visits what is added on the way.
      const needed = new Set(["index.js", "element.js", "files.js", "roads.js"]);
      for (const name of needed) {
        const chunk = bundle[name];
        if (chunk?.type !== "chunk") continue;
        for (const next of [...chunk.imports, ...chunk.dynamicImports]) needed.add(next);
        const source = chunk.code.replace(FILE_URL, inline);
        this.emitFile({ type: "asset", fileName: `inline/${chunk.fileName}`, source });
      }
    },
  };
}
