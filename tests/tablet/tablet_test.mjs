import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import {
  agree,
  button,
  confirmation,
  grab,
  paintedCentre,
  slider,
  swipe,
  tapTwice,
  valueOf,
} from "./page.mjs";
import { BIN, PHONE, eventually, photograph, suite } from "./rig.mjs";
import { slowLink } from "./slow_link.mjs";

suite("the tablet page", (rig) => {
  it("draws a source at +90 degrees on the left, from under 200 kB/s", async () => {
    const page = await rig.open(rig.tablet);
    const wire = await rig.tablet.newCDPSession(page);
    await wire.send("Network.enable");
    await page.reload();
    await page.locator("canvas").waitFor();
    const centre = await eventually(() => page.evaluate(paintedCentre));
    // On Hammer's map, 90 degrees lie 54% of the way to the edge, which is 46% of the width from the middle.
    assert.ok(Math.abs(centre - (0.5 - 0.541 * 0.46)) < 0.02, `painted at ${centre}`);
    await page.getByText("Strongest 90° left").waitFor();
    await page.getByRole("listitem", { name: /^Source \d+, 90° left/ }).waitFor();

    let bytes = 0;
    wire.on("Network.dataReceived", (event) => (bytes += event.dataLength));
    const start = rig.status().frame_time;
    await eventually(() => bytes > 200e3);
    const secondsOfSound = (rig.status().frame_time - start) / 48000;
    assert.ok(bytes / secondsOfSound < 200e3, `${bytes} bytes in ${secondsOfSound} s`);
  });

  it("is under 300 kB gzipped", () => {
    const folder = `${BIN}/../share/sectord/tablet/`;
    const bytes = readdirSync(folder).reduce(
      (sum, name) => sum + gzipSync(readFileSync(folder + name)).length,
      0,
    );
    assert.ok(bytes > 10e3 && bytes < 300e3, `${bytes} bytes`);
  });

  it("changes boost, order and layout, and two more tabs follow", async () => {
    const [first, second, third] = [
      await rig.open(rig.tablet, "Rendering"),
      await rig.open(rig.tablet, "Rendering"),
      await rig.open(rig.tablet, "Room"),
    ];
    for (let step = 0; step < 10; ++step) await button(first, "Noise boost: less").click();
    await first.getByRole("group", { name: "Highest order" }).getByRole("button", { name: "2" }).click();
    await eventually(() => rig.settings().noise_boost_db === 10 && rig.settings().sector_order === 2);
    await second.getByText("Order 1 up to 934 Hz · 2 up to 6 kHz").waitFor();
    assert.equal(await valueOf(second, "Noise boost"), 10);

    await button(first, "Room").click();
    await button(first, "Layout").click();
    await first.getByLabel("Choose a layout").selectOption("stereo");
    await first.getByRole("list", { name: "Warnings" }).waitFor();
    assert.equal(rig.status().output_channels, 24);
    await button(first, "Apply").click();
    await eventually(() => rig.status().output_channels === 2);
    await eventually(async () => (await third.locator(".tile").count()) === 2);
  });

  it("does not jump at a stray tap", async () => {
    const page = await rig.open(rig.tablet);
    const track = await page.locator("footer .track").boundingBox();
    for (const share of [0.02, 0.5, 0.99])
      await page.touchscreen.tap(track.x + share * track.width, track.y + 22);
    await slider(page, "Master").tap({ position: { x: 36, y: 22 } });
    await button(page, "Mute all").tap();
    await button(page, "Muted").tap();
    await button(page, "Muted").waitFor(); // It has given up waiting for a second tap.
    assert.deepEqual([rig.settings().gain_db, rig.settings().mute], [0, true]);
    await tapTwice(page, "Muted", "Unmute?");
    await eventually(() => !rig.settings().mute);
  });

  it("takes no level from a sloppy touch or a scroll on a phone, and raises it slowly", async () => {
    rig.ctl("set", "gain_db=-40");
    const phone = await rig.device(PHONE);
    const page = await rig.open(phone);
    await swipe(page, "Master", [4, 1], [9, 3]);
    await swipe(page, "Master", [5, -12], [18, -40], [40, -90]);
    await button(page, "Master: less").tap();
    await eventually(() => rig.settings().gain_db === -40.5);
    await swipe(page, "Master", [20, 0], [50, 0]); // 40 pixels past the slack, at 0.15 dB each.
    await eventually(() => rig.settings().gain_db === -34.5);
    await phone.close();
  });

  it("mutes with seven tabs open", async () => {
    const tabs = [];
    while (tabs.length < 7) tabs.push(await rig.open(rig.tablet));
    await button(tabs[6], "Mute all").click();
    await button(tabs[3], "Muted").waitFor();
    await button(tabs[0], "Resume").click();
    await button(tabs[3], "Resume").waitFor();
    await tapTwice(tabs[0], "Muted", "Unmute?");
    await eventually(() => !rig.settings().mute);
  });

  it("has one update under way during a drag, and ends on the last value", async () => {
    const page = await rig.open(rig.tablet, "Rendering");
    let release;
    const held = new Promise((resolve) => (release = resolve));
    let updates = 0;
    await page.route("**/UpdateSettings", async (route) => {
      ++updates;
      await held;
      await route.continue();
    });
    const pull = await grab(page, "Noise boost");
    await pull(-400, 60);
    await page.mouse.up();
    release();
    await eventually(() => rig.settings().noise_boost_db === 0);
    assert.equal(updates, 2);
  });

  it("shows the daemon's reason by the control", async () => {
    const page = await rig.open(rig.tablet, "Microphone");
    await button(page, "Measured").click();
    await page
      .locator(".field", { hasText: "Tikhonov" })
      .getByRole("alert")
      .getByText("responses_file")
      .waitFor();
    assert.equal(await button(page, "Tikhonov").getAttribute("aria-pressed"), "true");
  });

  it("trims and excludes a capsule", async () => {
    const page = await rig.open(rig.tablet, "Microphone");
    await button(page, "Capsule 7: OK").click();
    await button(page, "Trim: more").click();
    await button(page, "Exclude").click();
    await button(page, "Capsule 7: Excluded").waitFor();
    assert.deepEqual(rig.settings().capsule_trims_db, [0, 0, 0, 0, 0, 0, 0.1]);
    await button(page, "Exclude").click();
    await eventually(() => rig.settings().excluded_capsules.length === 0);
  });

  it("sets orders by frequency as people type them", async () => {
    const page = await rig.open(rig.tablet, "Rendering");
    const type = async (label, text) => {
      await page.getByLabel(label).fill(text);
      await page.keyboard.press("Enter");
    };
    await button(page, "Set an order for a range").click();
    await type("Range 1: order", "1.5");
    await page.getByRole("alert").getByText("whole number").waitFor();
    await type("Range 1: to", "");
    await eventually(async () => (await page.getByLabel("Range 1: to").inputValue()) === "96000");
    await type("Range 1: from", "2k");
    await eventually(async () => (await page.getByLabel("Range 1: from").inputValue()) === "2000");
    await button(page, "Set an order for a range").click();
    await eventually(() => rig.settings().sector_orders.some((range) => range.to_hz === 2000));
  });

  it("shows warnings and test noise on every screen, and asks before the limiter goes off", async () => {
    const page = await rig.open(rig.tablet, "Outputs");
    await page.getByRole("switch", { name: "Limiter" }).click();
    await confirmation(page).getByText("and the limiter goes off").waitFor();
    assert.ok(rig.settings().limiter.enabled);
    await agree(page);
    await page.locator(".field").getByRole("alert").getByText("limiter").waitFor();
    await button(page, "Room").click();
    await button(page, "Noise").click();
    await button(page, "Microphone").click();
    await page.getByRole("button", { name: /^Warnings: [1-9]/ }).click();
    await page.getByRole("list", { name: "Warnings" }).getByText("limiter").waitFor();
    await photograph(page, "notices");
    await button(page, "Stop noise on M+060").click();
    await eventually(() => rig.status().noise_channel === 0);
  });

  it("comes back in small steps from a level beyond the fader's travel", async () => {
    rig.ctl("set", "gain_db=-100");
    const page = await rig.open(rig.tablet);
    const pull = await grab(page, "Master");
    await pull(20);
    await page.mouse.up();
    await eventually(() => rig.settings().gain_db > -100);
    assert.ok(rig.settings().gain_db < -97);
  });

  it("shows that it is stale while the daemon is silent, and then sends no old edit", async () => {
    const page = await rig.open(rig.tablet);
    await page.route("**/UpdateSettings", () => undefined); // Lost on the way.
    const pull = await grab(page, "Master");
    await pull(-200, 10);
    rig.daemon.process.kill("SIGSTOP");
    await page.getByText("stale").waitFor();
    await page.unrouteAll({ behavior: "ignoreErrors" });
    rig.daemon.process.kill("SIGCONT");
    await page.getByText("stale").waitFor({ state: "detached" });
    await pull(-250, 3);
    await page.mouse.up();
    await button(page, "Master: more").click();
    await eventually(() => rig.settings().gain_db === 0.5);
  });

  it("thins the stream on a link of 96 kbit/s, says so, and takes changes and a mute", async (test) => {
    const link = await slowLink(rig.url);
    test.after(link.close);
    const page = await rig.open(rig.tablet, "Live", link.url);
    link.bitsPerS = 96000;
    await page.getByText("Slow link").waitFor();
    await sleep(7000); // The whole stream would be over 5 s behind by now.
    await photograph(page, "slow_link");
    await button(page, "Master: more").click();
    await eventually(() => rig.settings().gain_db === 0.5);
    await button(page, "Mute all").click();
    await button(page, "Muted").waitFor();
    rig.ctl("set", "mute=false");

    link.bitsPerS = 0;
    await page.getByText("stale").waitFor();
    await button(page, "Mute all").click();
    await eventually(() => rig.settings().mute);
    rig.ctl("set", "mute=false");
  });

  it("keeps both exclusions when two tablets make theirs at once", async () => {
    const held = [];
    for (const capsule of [3, 7]) {
      const page = await rig.open(rig.tablet, "Microphone");
      await page.route("**/UpdateSettings", (route) => held.push(route));
      await page.getByRole("button", { name: new RegExp(`^Capsule ${capsule}:`) }).click();
      await button(page, "Exclude").click();
    }
    await eventually(() => held.length === 2);
    for (const route of held) await route.continue();
    await eventually(() => String(rig.settings().excluded_capsules.sort()) === "3,7");
    rig.ctl("set", "excluded_capsules=[]");
  });

  it("recovers from a restart", async () => {
    const page = await rig.open(rig.tablet);
    await rig.daemon.stop("SIGKILL");
    await page.getByText("stale").waitFor();
    await photograph(page, "stale");
    await rig.startDaemon("--set", "gain_db=-9");
    await eventually(async () => (await valueOf(page, "Master")) === -9);
    await button(page, "Master: less").click();
    await eventually(() => rig.settings().gain_db === -9.5);
  });

  it("pairs by a link, and a display's can change nothing", async () => {
    await rig.daemon.stop();
    await rig.startDaemon("--set", "require_token=true");
    const link = (...words) =>
      JSON.parse(rig.ctl("--token-file", `${rig.folder}/token`, "pair", "--json", ...words)).urls[0];
    const stranger = await rig.tablet.newPage();
    await stranger.goto(rig.url);
    await stranger.getByText("Pair this device").waitFor();
    await stranger.getByLabel("Token").fill("mistyped");
    await stranger.getByRole("alert").getByText("does not know").waitFor();
    await photograph(stranger, "unpaired");

    const display = await rig.open(rig.tablet, "Live", link("--read-only"));
    await display.getByText("Read-only").waitFor();
    assert.ok(await button(display, "Mute all").isDisabled());
    await button(display, "Room").click();
    assert.ok(await button(display, "Solo").isDisabled());
    await photograph(display, "display");
    const operator = await rig.open(rig.tablet, "Live", link());
    assert.equal(operator.url(), rig.url);
    await operator.goto(`${rig.url}#token=${"0".repeat(32)}`);
    await operator.getByText("That pairing link no longer works").waitFor();
    await operator.reload();
    await button(operator, "Mute all").click();
    await button(display, "Muted").waitFor();
    await rig.daemon.stop();
    await rig.startDaemon();
  });
});
