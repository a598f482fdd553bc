// Real jackd, the real daemon with a source at +90 degrees, and one of Debian's browsers.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import process from "node:process";
import { after, afterEach, before, beforeEach, describe } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { launch } from "./browsers.mjs";

export const BIN = process.env.SECTORD_BIN_DIR ?? path.resolve("build/bin");
export const TABLET = { width: 1180, height: 820 };
export const PHONE = { width: 375, height: 740 };
export const SIZES = { landscape: TABLET, portrait: { width: 820, height: 1180 }, phone: PHONE };
const PATIENCE_MS = Number(process.env.SECTORD_PATIENCE_MS ?? 60000);
// JACK names a client's socket without regard to its server, so the clients have names of their own too.
// Each checkout has its own, so that two can be tested at once.
const CLIENT = `tablet-${createHash("sha1")
  .update(import.meta.url)
  .digest("hex")
  .slice(0, 6)}`;
const env = { ...process.env, JACK_DEFAULT_SERVER: `sectord-${CLIENT}`, JACK_NO_AUDIO_RESERVATION: "1" };

/** Tries `check` until it gives something true, and returns that. */
export async function eventually(check) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(50)) {
    const result = await check();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${check}`);
  }
}

class Child {
  output = "";

  constructor(program, ...words) {
    // It dies with this process, however that ends.
    this.process = spawn("setpriv", ["--pdeathsig", "KILL", program, ...words], { env });
    for (const stream of [this.process.stdout, this.process.stderr])
      stream.on("data", (text) => (this.output += text));
    this.ended = once(this.process, "exit");
  }

  async after(text) {
    return eventually(() => new RegExp(`${text}(.*)\n`).exec(this.output)?.[1]);
  }

  async stop(signal = "SIGTERM") {
    this.process.kill(signal);
    await this.ended;
  }
}

export class Rig {
  folder = mkdtempSync(path.join(tmpdir(), "sectord-tablet-"));
  address = "127.0.0.1:0";
  url = "http://127.0.0.1:0/";
  /** What any page has thrown, or the browser has blocked. */
  faults = [];

  constructor(browserName = "chromium") {
    this.browserName = browserName;
  }

  async start() {
    this.jack = new Child(
      "env",
      `LD_PRELOAD=${BIN}/no_jack_metadata.so`,
      "jackd",
      "--name",
      env.JACK_DEFAULT_SERVER,
      "--sync",
      "--no-realtime",
      "--timeout",
      "500",
      "--port-max",
      "512",
      "-d",
      "dummy",
      "-r",
      "48000",
      "-p",
      "1024",
    );
    this.browser = await launch(this.browserName);
    await this.startDaemon();
    await this.play("--source", "noise@90");
  }

  /** On the same ports as before, if there was a before. */
  async startDaemon(...words) {
    this.daemon = new Child(
      `${BIN}/sectord`,
      "--listen",
      this.address,
      "--http",
      new URL(this.url).host,
      "--state-dir",
      this.folder,
      "--set",
      `jack.client_name=${CLIENT}`,
      "--set",
      "load_limit_percent=0",
      ...words,
    );
    this.url = await this.daemon.after("The tablet page is at ");
    this.address = await this.daemon.after("Listening on ");
    await this.daemon.after("Playing in JACK");
  }

  async play(...words) {
    await this.player?.stop();
    this.player = new Child(
      `${BIN}/sectortool`,
      "play",
      "--name",
      `${CLIENT}-player`,
      "--connect",
      CLIENT,
      "--wait-s",
      "60",
      ...words,
    );
  }

  /** In place of the player: a room that the daemon's outputs play in, and that its inputs hear. */
  async openVenue(...speakers) {
    await this.player.stop();
    const name = `${CLIENT}-venue`;
    this.player = new Child(`${BIN}/../tests/bin/sectord_venue`, name, ...speakers);
    await this.player.after("The venue is open");
    await this.daemon.stop();
    await this.startDaemon(
      "--set",
      `jack.inputs=${name}:out_{1..32}`,
      "--set",
      `jack.outputs=${name}:in_{1..${speakers.length}}`,
    );
  }

  async stop() {
    await this.browser?.close();
    for (const child of [this.player, this.daemon, this.jack]) await child?.stop();
    rmSync(this.folder, { recursive: true });
  }

  ctl(...words) {
    return execFileSync(`${BIN}/sectorctl`, ["--server", this.address, ...words], {
      encoding: "utf8",
      stdio: "pipe",
    });
  }

  settings() {
    return JSON.parse(this.ctl("get", "--json"));
  }

  scenes() {
    return JSON.parse(this.ctl("scene", "list", "--json")).scenes;
  }

  status() {
    return JSON.parse(this.ctl("status", "--json"));
  }

  /** A browser of its own, with its own six connections. */
  async device(viewport = TABLET) {
    const context = await this.browser.newContext({ viewport, hasTouch: true });
    context.setDefaultTimeout(PATIENCE_MS);
    context.on("weberror", (failure) => this.faults.push(failure.error().message));
    // Playwright adds a style of its own for each picture, which Firefox reports.
    if (this.browserName === "firefox" && process.env.SECTORD_SCREENSHOTS) return context;
    context.on(
      "console",
      (line) => line.text().includes("Content Security Policy") && this.faults.push(line.text()),
    );
    return context;
  }

  async open(context, screen = "Live", url = this.url) {
    const page = await context.newPage();
    await page.goto(url);
    await page.locator("footer .state:not([inert])").waitFor();
    await page.getByRole("button", { name: screen, exact: true }).click();
    return page;
  }
}

/**
 * A file's tests, on one rig. Each test finds a fresh browser in `rig.tablet`, and the settings that the daemon
 * started with. It fails if a page throws.
 */
export function suite(title, define, browserName) {
  describe(title, () => {
    const rig = new Rig(browserName);
    before(async () => {
      await rig.start();
      rig.ctl("preset", "save", "Start");
    });
    after(() => rig.stop());
    beforeEach(async () => (rig.tablet = await rig.device()));
    afterEach(async () => {
      for (const context of rig.browser.contexts()) await context.close();
      rig.ctl("preset", "recall", "Start");
      rig.ctl("set", "mute=false", "excluded_capsules=[]", "outputs=default", "patch=default");
      for (const { name } of rig.scenes()) rig.ctl("scene", "delete", name);
      assert.deepEqual(rig.faults.splice(0), []);
    });
    define(rig);
  });
}

/** Saves a picture if SECTORD_SCREENSHOTS names a folder. */
export async function photograph(page, name) {
  const folder = process.env.SECTORD_SCREENSHOTS;
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  await sleep(1200);
  await page.screenshot({ path: path.join(folder, `${name}.png`), caret: "initial" });
}
