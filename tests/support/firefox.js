// Playwright drives only its own build of Firefox, so the page posts its result back instead.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { installBrowser } from "../../scripts/setup/browsers.js";
import { tempFolder } from "./cli.js";
import { serveFolder } from "./server.js";

/** Serves `folder`, and resolves with the JSON value of `expression` in a page at its root. */
export async function evaluateInFirefox(folder, expression) {
  const script = `const post = (body) => fetch(".", { method: "POST", body: JSON.stringify(body) });
    Promise.resolve(${expression}).then((value) => post({ value }), (error) => post({ error: String(error) }));`;
  let onPost;
  const posted = new Promise((resolve) => {
    onPost = resolve;
  });
  const files = { "index.html": '<script src="run.js"></script>', "run.js": script };
  const server = await serveFolder(folder, { files, onPost });
  // With the test's server as its proxy, Firefox's own background requests end there.
  const port = Number(new URL(server.url).port);
  const settings = {
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": port,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": port,
    "network.proxy.allow_bypass": false,
    "network.proxy.failover_direct": false,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "datareporting.policy.dataSubmissionEnabled": false,
  };
  const lines = Object.entries(settings).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`,
  );
  const profile = tempFolder({ "user.js": lines.join("\n") });
  const firefox = spawn(
    installBrowser("firefox"),
    ["--headless", "--no-remote", "--profile", profile, server.url],
    {
      stdio: "ignore",
      env: { ...process.env, HOME: profile },
      timeout: 180_000,
    },
  );
  const ended = once(firefox, "exit").then(() => '{ "error": "Firefox ended without a result" }');
  const { value, error } = JSON.parse(await Promise.race([posted, ended]));
  firefox.kill();
  await ended;
  server.close();
  if (error) throw new Error(error);
  return value;
}
