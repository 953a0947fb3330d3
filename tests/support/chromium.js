import { chromium } from "playwright-core";
import { installBrowser } from "../../scripts/setup/browsers.js";

export function launchChromium() {
  return chromium.launch({
    executablePath: installBrowser("chromium"),
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-gpu",
      "--disable-quic",
    ],
  });
}

/** Options for a touch screen 390 px wide. */
export const PHONE = {
  viewport: { width: 390, height: 844 },
  deviceScaleFactor: 2,
  hasTouch: true,
  isMobile: true,
};

/** Options for a laptop's screen. */
export const DESKTOP = { viewport: { width: 1360, height: 850 } };
