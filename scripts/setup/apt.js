import { attempt, output, say, stop, which } from "./shell.js";

/**
 * The command, behind sudo unless this is root.
 * @param {string[]} command
 */
export function asRoot(command) {
  if (process.getuid?.() === 0) return command;
  return ["sudo", ...(process.stdin.isTTY ? [] : ["--non-interactive"]), ...command];
}

/**
 * Installs those of the Debian packages that are missing.
 * @param {string[]} packages
 * @param {string} why
 * @param {string} otherwise What to do where apt cannot do it.
 */
export function installPackages(packages, why, otherwise) {
  const isInstalled = (/** @type {string} */ name) =>
    output(["dpkg", "--status", name])?.includes("ok installed");
  const missing = packages.filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  if (!which("apt-get"))
    stop(`${missing.join(", ")} would be needed ${why}, but there is no apt here. ${otherwise}`);

  say(`installing ${missing.join(", ")} with apt, ${why}`);
  const install = ["apt-get", "install", "--yes", "--no-install-recommends", ...missing];
  attempt(asRoot(["apt-get", "update"]));
  if (!attempt(asRoot(install), { env: { DEBIAN_FRONTEND: "noninteractive" } })) {
    stop(`apt could not install them. As root, run: ${install.join(" ")}\nOr: ${otherwise}`);
  }
}
