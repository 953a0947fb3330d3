import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dist } from "../../scripts/folders.js";

const CLI = join(dist, "cli.js");

// Each temporary folder adds a listener.
process.setMaxListeners(0);

/** Runs a program to its end, and resolves with `{ code, stdout, stderr }`. */
export function runProgram(program, args, { input = "", ...options } = {}) {
  return new Promise((resolve) => {
    const child = execFile(program, args, { maxBuffer: 2 ** 30, ...options }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    // A program may end without reading its input.
    child.stdin.on("error", () => {}).end(input);
  });
}

/** Runs the built `fieldroute` command. Options: `input` for standard input, and those of `execFile`. */
export function runCli(args, options) {
  return runProgram(process.execPath, [CLI, ...args], options);
}

/** A folder that is removed when the process ends, holding `files`: name to text, bytes or a JSON value. */
export function tempFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "fieldroute-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  for (const [name, content] of Object.entries(files)) {
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content));
  }
  return folder;
}
