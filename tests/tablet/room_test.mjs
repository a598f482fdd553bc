import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { afterEach, it } from "node:test";
import { engineResponse } from "./engine_response.mjs";
import { agree, button, confirmation, poorControls, tapTwice, type } from "./page.mjs";
import { SIZES, eventually, photograph, suite } from "./rig.mjs";

const HALL = [
  { name: "L", channel: 1, azimuth_deg: 30, distance_m: 6.86 },
  { name: "R", channel: 2, azimuth_deg: -30, distance_m: 3.43, gain_db: -1, delay_ms: 2 },
  { name: "Top", channel: 5, azimuth_deg: 180, elevation_deg: 60, distance_m: 6.86 },
  { name: "Sub", channel: 7, azimuth_deg: 90, elevation_deg: -20, distance_m: 5, subwoofer: true },
  { name: "Spare", channel: 8, subwoofer: true },
];

function near(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** The equaliser's curve as pairs of Hz and dB, read against the chart's own labels. */
function drawnCurve() {
  const labels = [...document.querySelectorAll(".eq-curve text")];
  const at = (text, axis) => Number(labels.find((label) => label.textContent === text).getAttribute(axis));
  const pointsOf = (name) =>
    document.querySelector(`.eq-curve .${name}`).getAttribute("d").slice(1).split("L");
  const zero = parseFloat(pointsOf("zero")[0].split(" ")[1]);
  return pointsOf("total").map((point) => {
    const [x, y] = point.split(" ").map(Number);
    const decades = (2 * (x - at("100", "x"))) / (at("10k", "x") - at("100", "x"));
    return [100 * 10 ** decades, (24 * (zero - y)) / (at("−12", "y") - at("+12", "y"))];
  });
}

suite("the tablet's Room screens", (rig) => {
  const open = async (name = "Loudspeakers", device = rig.tablet) => {
    const page = await rig.open(device, "Room");
    await button(page, name).click();
    return page;
  };
  const playLayout = (speakers, ...settings) => {
    writeFileSync(`${rig.folder}/hall.yaml`, JSON.stringify({ name: "Hall", speakers }));
    rig.ctl("set", `layout=${rig.folder}/hall.yaml`, ...settings);
  };
  const output = (channel) => rig.settings().outputs.find((each) => each.channel === channel);
  const speakers = () => rig.settings().custom_layout.speakers;
  const onPlan = (page, channel) => page.locator(".plan .symbol").getByText(String(channel), { exact: true });
  /** Applies a draft that the daemon finds harmless. */
  const apply = async (page) => {
    await button(page, "Apply").click();
    await button(page, "Edit").waitFor();
  };
  // A preset leaves these as they are.
  afterEach(() => rig.ctl("set", "outputs=default", "patch=default"));

  it("draws loudspeakers where they are, and totals their delay and trim", async () => {
    playLayout(HALL, "outputs.2.gain_db=-0.5", "outputs.2.delay_ms=1");
    const page = await open();
    const listener = await centreOf(page.locator(".plan .distance circle").first());
    const seen = async (channel) => {
      const { x, y } = await centreOf(onPlan(page, channel));
      const [front, left] = [listener.y - y, listener.x - x];
      return { azimuthDeg: (Math.atan2(left, front) * 180) / Math.PI, radius: Math.hypot(front, left) };
    };
    const [left, right, top, sub] = [await seen(1), await seen(2), await seen(5), await seen(7)];
    near(left.azimuthDeg, 30, 2);
    near(right.azimuthDeg, -30, 2);
    near(sub.azimuthDeg, 90, 2);
    near(right.radius / left.radius, 0.5, 0.02);
    near(top.radius / left.radius, Math.cos(Math.PI / 3), 0.02);
    const sixMetres = await page.locator(".distance", { hasText: "6 m" }).locator("circle").boundingBox();
    near((6 * left.radius) / (sixMetres.width / 2), 6.86, 0.15);
    assert.equal(await page.locator(".plan > svg .symbol.above").textContent(), "5");
    await page.getByText("No direction").waitFor();

    // Sound takes 10 ms for the 3.43 m by which R is nearer, and at half the distance it is 6.02 dB louder.
    await page.touchscreen.tap(...Object.values(await centreOf(onPlan(page, 2))));
    await page
      .getByText("Total 13.00 ms, with 10.00 ms from alignment and 2.00 ms from the layout")
      .waitFor();
    await page.getByText("Total −7.5 dB, with −6.0 dB from alignment").waitFor();

    await button(page, "Sphere").click();
    const onSphere = (name) => centreOf(page.locator(".speaker", { hasText: name }).locator("rect"));
    const leftSide = await centreOf(page.locator(".sphere .side", { hasText: "Left" }));
    near((await onSphere("Sub")).x, leftSide.x, 15);
    assert.ok((await onSphere("Spare")).x < leftSide.x - 50);

    await button(page, "Alignment").click();
    const totals = page.getByRole("row", { name: /^2 R/ });
    assert.deepEqual(await totals.getByRole("cell").allTextContents(), ["R", "3.43", "13.00", "−7.5", ""]);
    await button(page, "Clear tuning").click();
    await agree(page);
    await totals.getByText("12.00").waitFor();
    rig.ctl("set", "align_distances=false");
    await totals.getByText("−1.0").waitFor();
  });

  it("plays noise at a level and alone, and takes two taps to let a loudspeaker sound again", async () => {
    const page = await open();
    await page.touchscreen.tap(...Object.values(await centreOf(onPlan(page, 11))));
    await type(page, "Noise level", "-42");
    await page.getByRole("switch", { name: "Noise alone" }).click();
    await button(page, "Noise").click();
    await eventually(() => rig.status().noise_channel === 11);
    assert.match(await rig.daemon.after("Test noise by "), /-42.* without the programme/);
    await button(page, "Stop noise").first().click();
    for (const name of ["Trim: less", "Delay: more", "Solo"]) await button(page, name).click();
    await eventually(() => output(11)?.solo && output(11).gain_db === -0.5 && output(11).delay_ms === 0.1);

    await button(page, "Clear solo").waitFor();
    await button(page, "Mute").click();
    await page.locator(".tile.silenced[aria-pressed=true]").waitFor();
    for (const name of ["Clear solo", "Solo", "Mute"]) await button(page, name).click();
    await button(page, "Mute").waitFor(); // It has given up waiting for a second tap.
    assert.ok(output(11).solo && output(11).mute);
    await tapTwice(page, "Mute", "Unmute?");
    await tapTwice(page, "Clear solo", "Let the others play?");
    await eventually(() => !output(11).solo && !output(11).mute && rig.status().noise_channel === 0);
  });

  it("draws the equaliser as the engine plays it, with the layout's own bands", async () => {
    const own = [
      { type: "high_pass", frequency_hz: 40, q: 0.9 },
      { type: "low_shelf", frequency_hz: 200, gain_db: 5 },
    ];
    const added = [
      { type: "peak", frequency_hz: 1500, gain_db: -12, q: 4 },
      { type: "high_shelf", frequency_hz: 6000, gain_db: 6, q: 1.2 },
      { type: "low_pass", frequency_hz: 16000 },
    ];
    playLayout([{ ...HALL[0], eq: own }, HALL[1]], `outputs.1.eq=${JSON.stringify(added)}`);
    const page = await open();
    await button(page, "Band 3").waitFor();
    const curve = await page.evaluate(drawnCurve);
    const playedDb = engineResponse(rig.folder, [...own, ...added]);
    assert.ok(curve.length > 100);
    for (const [frequencyHz, drawnDb] of curve) near(drawnDb, playedDb(frequencyHz), 0.05);
  });

  it("drags a band as one paced step, takes typed values, and asks before a cut goes", async () => {
    rig.ctl("set", "layout=stereo");
    const page = await open();
    await button(page, "Add a band").click();
    await type(page, "Band 1: Q", "0.5");
    await type(page, "Band 1: Frequency", "2k");
    await eventually(() => output(1).eq[0].q === 0.5 && output(1).eq[0].frequency_hz === 2000);
    const handle = page.getByRole("img", { name: /^Band 1: 2 kHz/ });
    await handle.hover();
    const from = await centreOf(handle);
    const label = (text) => centreOf(page.locator(".eq-curve").getByText(text, { exact: true }));
    const to = { x: (await label("200")).x, y: from.y + (await label("−12")).y - (await label("0 dB")).y };

    const held = [];
    await page.route("**/UpdateSettings", (route) => held.push(route));
    await page.mouse.down();
    await page.mouse.move(to.x, to.y, { steps: 12 });
    await page.mouse.up();
    await page.getByRole("img", { name: /−12.0 dB$/ }).waitFor(); // Ahead of the daemon.
    for (const count of [1, 2]) {
      await eventually(() => held.length === count);
      await held.at(-1).continue();
    }
    await eventually(() => output(1).eq[0].gain_db === -12);
    near(output(1).eq[0].frequency_hz, 200, 5);
    assert.equal(held.length, 2);
    await page.unroute("**/UpdateSettings");
    rig.ctl("undo");
    assert.deepEqual(output(1).eq, [{ type: "peak", frequency_hz: 2000, gain_db: 0, q: 0.5 }]);

    await handle.waitFor();
    await type(page, "Band 1: Gain", "-15");
    await eventually(() => output(1).eq[0].gain_db === -15);
    await button(page, "Band 1: Remove").click();
    assert.match(await agree(page), /Up to 1(4\.9|5\.0) dB louder/);
    await eventually(() => !output(1));
  });

  it("builds a room of 16 loudspeakers in under 20 touches, keys included", async () => {
    const page = await rig.open(rig.tablet);
    await page.evaluate(() => {
      window.touches = 0;
      for (const kind of ["pointerdown", "keydown"])
        window.addEventListener(kind, () => ++window.touches, true);
    });
    const enter = async (name, text) => {
      await page.getByRole("textbox", { name }).tap();
      await page.keyboard.type(text);
    };
    const tap = (name) => button(page, name).tap();
    for (const name of ["Room", "Layout", "New"]) await tap(name);
    await enter("Ring: Count", "10");
    await enter("Ring: Distance", "4");
    await tap("Add the ring");
    await enter("Ring: Count", "6");
    await enter("Ring: Elevation", "40");
    for (const name of ["Add the ring", "Apply"]) await tap(name);
    await button(page, "Edit").or(confirmation(page)).waitFor();
    if (await confirmation(page).isVisible()) await agree(page);
    await eventually(() => rig.status().output_channels === 16);
    const touches = await page.evaluate(() => window.touches);
    assert.ok(touches >= 16 && touches < 20, `${touches} touches`);
    const ring = (elevation, azimuths) => azimuths.map((azimuth) => [azimuth, elevation, 4]);
    assert.deepEqual(
      speakers().map((each) => [each.azimuth_deg, each.elevation_deg, each.distance_m]),
      [
        ...ring(0, [18, -18, -54, -90, -126, -162, 162, 126, 90, 54]),
        ...ring(40, [30, -30, -90, -150, 150, 90]),
      ],
    );
  });

  it("takes x, y, z and a listener, mirrors, and keeps the draft over a reload", async () => {
    rig.ctl("set", "layout=stereo");
    const page = await open("Layout");
    for (const name of ["New", "x, y, z", "Add a loudspeaker"]) await button(page, name).click();
    // The listener faces along y. Seen from there, the loudspeaker is 4 m ahead, 3 m to the left and 12 m up.
    const boxes = { "Listener: x": 10, "Listener: z": 1, "Listener: facing": 90, "Row 1: Name": "Front L" };
    for (const [label, value] of Object.entries({ ...boxes, "Row 1: x": 7, "Row 1: y": 4, "Row 1: z": 13 }))
      await page.getByLabel(label).fill(String(value));
    for (const name of ["Row 1: EQ", "Add a band", "Mirror all", "Row 1: Remove", "Take back"])
      await button(page, name).click();
    assert.ok(await button(page, "Mirror all").isDisabled());
    await page.getByLabel("Row 2: Delay").fill("soon");

    await page.reload();
    await button(page, "Room").click();
    await page.getByRole("alert").getByText("Row 2: Delay ms is not a number").waitFor();
    assert.equal(await page.getByLabel("Row 2: x").inputValue(), "13");
    await page.getByLabel("Row 2: Delay").fill("2000");
    await page.getByRole("alert").getByText("Row 2 delay_ms").waitFor();
    await page.getByLabel("Row 2: Delay").fill("");
    await apply(page);
    assert.deepEqual(
      speakers().map((each) => [each.name, each.channel, each.distance_m, each.eq.length]),
      [
        ["Front L", 1, 13, 1],
        ["Front R", 2, 13, 1],
      ],
    );
    for (const [index, side] of [1, -1].entries()) {
      near(speakers()[index].azimuth_deg, side * 36.87, 0.01);
      near(speakers()[index].elevation_deg, 67.38, 0.01);
    }

    await page.evaluate(() => window.localStorage.setItem("sectord-draft", '{"formatVersion":1,"layout":7}'));
    await page.reload();
    for (const name of ["Room", "Layout", "Edit"]) await button(page, name).click();
  });

  it("imports, edits and exports a layout, and its names stay text", async () => {
    const page = await open("Layout");
    const name = "<img src=x onerror=alert(1)>";
    const upload = (text) =>
      page
        .getByLabel("Layout file")
        .setInputFiles({ name: "hall.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
    await upload("name,azimuth\nL,left\nR,-30\n");
    await page.getByRole("alert").getByText("hall.csv:2").waitFor();
    await upload(`name,azimuth\n${name},40\nR,-40\nBack,180\n`);
    await page.getByLabel("Row 2: Azimuth").fill("right");
    await page.getByLabel("Row 1: Delay").fill("12 ms");
    await page.getByRole("alert").getByText("Row 2: Azimuth ° is not a number").waitFor();
    assert.equal(await page.getByLabel("Row 2: Azimuth").inputValue(), "right");
    assert.ok(await button(page, "Apply").isDisabled());
    for (const row of [1, 2, 3]) await page.getByLabel(`Row ${row}: Distance`).fill("240 cm");
    await page.getByLabel("Row 2: Azimuth").fill("-55,5°");
    // As on an iPad, the box keeps the focus.
    await page.getByRole("button", { name: "Apply", disabled: false }).dispatchEvent("click");
    await button(page, "Edit").waitFor();
    assert.deepEqual([speakers()[1].azimuth_deg, speakers()[2].distance_m], [-55.5, 2.4]);

    await button(page, "Loudspeakers").click();
    await page.getByText("12.00 ms from the layout").waitFor();
    await button(page, "Trim: less").click();
    await eventually(() => output(1));
    await button(page, `Channel 1: ${name}`).waitFor();
    assert.equal(await page.locator("img").count(), 0);

    await button(page, "Layout").click();
    const exported = async (action) => {
      const [download] = await Promise.all([page.waitForEvent("download"), button(page, action).click()]);
      return readFileSync(await download.path(), "utf8");
    };
    assert.match(await exported("Export"), /azimuth_deg: -55\.5/);
    await page.getByRole("alert").getByText("are left out").waitFor();
    assert.match(await exported("Export with tuning"), /gain_db: -/);
    await page.getByRole("alert").getByText("counts twice").waitFor();
  });

  it("asks before a draft undoes another client's layout, is much louder, or ends a solo", async () => {
    const page = await open("Layout");
    await button(page, "Edit").click();
    await page.getByLabel("Row 1: Azimuth").fill("61");
    rig.ctl("set", "layout=5.1");
    await page.getByText("Someone else has changed the layout").waitFor();
    await button(page, "Apply").click();
    await confirmation(page).waitFor();
    assert.equal(rig.status().output_channels, 6);
    assert.match(await agree(page), /Someone else/);
    await button(page, "Edit").click();
    assert.equal(speakers()[0].azimuth_deg, 61);

    await page.getByLabel("Row 1: Gain").fill("9");
    await button(page, "Apply").click();
    await confirmation(page).getByText("Up to 9.0 dB louder").waitFor();
    await button(page, "Cancel").click();
    await tapTwice(page, "Discard", "Discard?");
    assert.equal(speakers()[0].gain_db, 0);

    rig.ctl("set", "outputs.9.solo=true");
    await page.getByLabel("Choose a layout").selectOption("stereo");
    await button(page, "Apply").click();
    assert.match(await agree(page), /lacks the channel that is in solo/);
    await eventually(() => rig.status().output_channels === 2);
  });

  it("saves, uses and deletes rooms, and lists those that the daemon kept", async () => {
    const name = "<b>Hall 2</b>";
    playLayout(HALL, "outputs.1.gain_db=-2");
    const page = await open("Layout");
    await type(page, "New room", name);
    await page.getByText("Hall · 5 loudspeakers · playing").waitFor();
    rig.ctl("set", "outputs.1.gain_db=-14");
    await button(page, `Use ${name}`).click();
    assert.match(await agree(page), /Up to 12\.0 dB louder[^]*outputs\.1\.gain_db: -14 → -2/);
    await eventually(() => output(1).gain_db === -2);
    const kept = page.getByRole("region", { name: "Kept automatically" });
    await kept.getByText("Hall · ").first().waitFor();

    rig.ctl("room", "save", "Hall 10");
    await button(page, "Use Hall 10").waitFor();
    await button(page, `Edit ${name}`).click();
    const [use, remove] = [button(page, `Use ${name}`), button(page, "Delete")];
    assert.ok((await centreOf(use)).x - (await centreOf(remove)).x > 200);
    await remove.click();
    await agree(page);
    await use.waitFor({ state: "detached" });
    assert.ok(!rig.ctl("room", "list").includes(name));
  });

  it("patches a run in order and single ports, and shows what is missing", async () => {
    rig.ctl("set", "layout=5.1");
    const connected = (name) =>
      String(JSON.parse(rig.ctl("ports", "--json")).own.find((port) => port.name === name).connected);
    const page = await open("Patch");
    // JACK's dummy driver has two ports each way.
    await page.getByText("ports for only 2 of these 6 channels").waitFor();
    await type(page, "First channel", "3");
    await button(page, "Patch in order").click();
    await page.getByText("2 of 6 connected").waitFor();
    assert.deepEqual([connected("out_3"), connected("out_4")], ["system:playback_1", "system:playback_2"]);

    await button(page, "out_3: Add a port").click();
    await page.getByLabel("out_3: port 2").selectOption("Type a name…");
    await type(page, "out_3: port 2: name", "stagebox:in_9");
    await page.getByText("Missing in JACK: stagebox:in_9").waitFor();
    await page.getByLabel("out_4: port 1").selectOption("Not connected");
    await eventually(() => connected("out_4") === "");
    assert.equal(connected("out_3"), "system:playback_1");
    await button(page, "out_3: Reset").click();
    await page.getByText("0 of 6 connected").waitFor();

    rig.ctl("set", "monitor.enabled=true");
    await button(page, "Monitor").click();
    await page.getByLabel("monitor_2: port 1").selectOption("system:playback_1");
    await eventually(() => connected("monitor_2") === "system:playback_1");
    await button(page, "Inputs").click();
    await page.getByLabel("in_32: port 1").selectOption("system:capture_2");
    await eventually(() => connected("in_32") === "system:capture_2");
  });

  it("suits a tablet either way up, and a phone, where a chosen loudspeaker's controls are in view", async () => {
    const eq = "[{frequency_hz: 240, gain_db: -6, q: 2}, {type: high_shelf, frequency_hz: 5000, gain_db: 3}]";
    rig.ctl("room", "save", "Main hall");
    rig.ctl(
      "set",
      "bass_management.enabled=true",
      `outputs.24.eq=${eq}`,
      "patch.outputs.2.ports=[stagebox:in_2]",
    );
    for (const [size, viewport] of Object.entries(SIZES)) {
      const page = await open("Loudspeakers", await rig.device(viewport));
      const inspect = async (name) => {
        await photograph(page, `${size}_room_${name}`);
        assert.deepEqual(await page.evaluate(poorControls), [], `${size}, ${name}`);
      };
      await inspect("plan");
      await button(page, "Channel 24: B-045").tap();
      await page.getByRole("heading", { name: "Loudspeaker B-045" }).waitFor();
      for (const name of ["Next loudspeaker", "Mute", "Delay: more"]) {
        const { x, y } = await centreOf(button(page, name));
        const isOnTop = (control, at) => document.elementFromPoint(...at) === control;
        assert.ok(await button(page, name).evaluate(isOnTop, [x, y]), `${size}, ${name}`);
      }
      await inspect("speaker");
      for (const [name, sign] of [
        ["Alignment", "Clear tuning"],
        ["Patch", "out_1: Reset"],
        ["Layout", "Use Main hall"],
        ["Edit", "Row 1: EQ"],
      ]) {
        await button(page, name).click();
        await button(page, sign).waitFor();
        await inspect(name.toLowerCase());
      }
      for (const name of ["x, y, z", "Row 1: EQ", "Add a band"]) await button(page, name).click();
      await inspect("coordinates");
      await page.context().close();
    }
  });
});
