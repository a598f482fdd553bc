import { execFileSync } from "node:child_process";
import { chromium, firefox } from "playwright-core";

const found = (program) => execFileSync("sh", ["-c", `command -v ${program}`], { encoding: "utf8" }).trim();

/** Debian's own build of "chromium" or "firefox". */
export function launch(name) {
  if (name === "chromium") {
    return chromium.launch({
      executablePath: found("chromium"),
      args: ["--disable-gpu", "--disable-quic", "--no-proxy-server"],
    });
  }
  return firefox.launch({
    channel: "moz-firefox", // By WebDriver BiDi, which needs no patched browser.
    executablePath: found("firefox-esr"),
    // The tests use numeric loopback addresses only, so Firefox's own services can be left without names.
    firefoxUserPrefs: {
      "network.dns.disabled": true,
      "network.proxy.type": 0,
      "network.trr.mode": 5,
      "network.captive-portal-service.enabled": false,
      "network.connectivity-service.enabled": false,
      "dom.push.connection.enabled": false,
    },
  });
}
