import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { it } from "node:test";
import { engineResponse } from "./engine_response.mjs";
import { agree, button, confirmation, poorControls, swipe, tapTwice, type } from "./page.mjs";
import { PHONE, SIZES, eventually, photograph, suite } from "./rig.mjs";
import { roomJourneys } from "./room_journeys.mjs";
import { HALL, centreOf, near, onPlan, roomOf } from "./room_page.mjs";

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
  const { open, playLayout, output, speakers } = roomOf(rig);
  roomJourneys(rig);

  it("plays noise at a level and alone, and takes two taps to let a loudspeaker sound again", async () => {
    const page = await open();
    await page.touchscreen.tap(...Object.values(await centreOf(onPlan(page, 11))));
    await type(page, "Noise level", "-42");
    await page.getByRole("switch", { name: "Noise alone" }).click();
    await button(page, "Noise").click();
    await eventually(() => rig.status().noise_channel === 11);
    assert.match(await rig.daemon.after("Test noise by "), /-42.* without the programme/);
    await button(page, "Stop noise").first().click();
    for (const name of ["Trim: less", "Delay: more", "Invert", "Solo"]) await button(page, name).click();
    await eventually(() => output(11)?.solo && output(11).gain_db === -0.5 && output(11).delay_ms === 0.1);

    await button(page, "Clear solo").waitFor();
    await button(page, "Mute").click();
    await page.locator(".tile.silenced[aria-pressed=true]").waitFor();
    for (const name of ["Clear solo", "Solo", "Mute"]) await button(page, name).click();
    await button(page, "Mute").waitFor(); // It has given up waiting for a second tap.
    assert.ok(output(11).solo && output(11).mute && output(11).invert);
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

  it("paces a finger's drag of a band, which scrolls nothing and raises it by 6 dB at most", async () => {
    rig.ctl("set", "layout=stereo", "outputs.1.eq=[{frequency_hz: 1000, gain_db: -10}]");
    const page = await open("Loudspeakers", await rig.device(PHONE));
    const handle = page.getByRole("img", { name: /^Band 1/ });
    await handle.hover();
    const curveAt = () => centreOf(page.locator(".eq-curve"));
    const before = await curveAt();
    const held = [];
    await page.route("**/UpdateSettings", (route) => held.push(route));
    await swipe(page, handle, [0, 20], [0, 30], [0, -30], [0, -90]);
    await page.getByRole("img", { name: "Band 1: 1 kHz, −4.0 dB" }).waitFor(); // Ahead of the daemon.
    assert.deepEqual(await curveAt(), before);
    for (const count of [1, 2]) {
      await eventually(() => held.length === count);
      await held.at(-1).continue();
    }
    await eventually(() => output(1).eq[0].gain_db === -4);
    assert.equal(held.length, 2);
  });

  it("sets alignment, bass management and the rest of a layout's fields", async () => {
    playLayout([HALL[0], { ...HALL[1], distance_m: 1.715 }]);
    const page = await open("Layout");
    for (const name of ["Edit", "Add a subwoofer", "Row 3: Invert"]) await button(page, name).click();
    const boxes = {
      "Name of the layout": "Barn",
      Description: "With a sub",
      "Row 3: Channel": "9",
      "Row 3: Gain": "-2",
    };
    for (const [label, text] of Object.entries({
      ...boxes,
      "Row 3: Azimuth": "20",
      "Row 3: Elevation": "-15",
    }))
      await page.getByLabel(label).fill(text);
    for (const name of ["Row 3: Mirror", "Row 4: Sub", "Row 4: Sub", "Apply"])
      await button(page, name).click();
    await button(page, "Edit").waitFor();
    const { name, description } = rig.settings().custom_layout;
    assert.deepEqual([name, description], ["Barn", "With a sub"]);
    const sub = { elevation_deg: -15, gain_db: -2, delay_ms: 0, subwoofer: true, invert: true, eq: [] };
    assert.deepEqual(speakers().slice(2), [
      { ...sub, name: "9", channel: 9, azimuth_deg: 20 },
      { ...sub, name: "10", channel: 10, azimuth_deg: -20 },
    ]);

    await button(page, "Alignment").click();
    await type(page, "Crossover: value", "110");
    await eventually(() => rig.settings().bass_management.crossover_hz === 110);
    await type(page, "Subwoofer gain: value", "-10");
    await eventually(() => rig.settings().bass_management.subwoofer_gain_db === -10);
    await page.getByRole("switch", { name: "Bass management" }).click();
    await page.getByRole("row", { name: "9 9 – 0.00 −12.0 inverted" }).waitFor();
    // At a quarter of the furthest one's distance, alignment takes 12 dB off R.
    await page.getByRole("switch", { name: "Align distances" }).click();
    assert.match(await agree(page), /Up to 12\.0 dB louder/);
    await page.getByRole("row", { name: /^2 R 1.7\d 2.00 −1.0/ }).waitFor();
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
