import { existsSync } from "node:fs";
import { installPackages } from "./apt.js";
import { which } from "./shell.js";

const BROWSERS = {
  chromium: {
    variable: "CHROMIUM",
    programs: ["chromium", "chromium-browser", "google-chrome"],
    onMac: "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    packages: ["chromium", "fonts-noto-cjk"],
    why: "to test the page in English and Chinese",
  },
  firefox: {
    variable: "FIREFOX",
    programs: ["firefox-esr", "firefox"],
    onMac: "/Applications/Firefox.app/Contents/MacOS/firefox",
    packages: ["firefox-esr"],
    why: "to test that a seed gives the same plan in every engine",
  },
};

/**
 * The path of a browser, which is installed first if it is missing.
 * @param {keyof typeof BROWSERS} name
 */
export function installBrowser(name) {
  const { variable, programs, onMac, packages, why } = BROWSERS[name];
  const found = process.env[variable] ?? which(...programs) ?? [onMac].find(existsSync);
  if (found) return found;
  installPackages(packages, why, `Install ${name}, and set ${variable} to its path if it is not on PATH.`);
  return which(...programs) ?? name;
}
