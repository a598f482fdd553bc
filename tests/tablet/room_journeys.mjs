// What an engineer does at load-in. These run in every browser.
import assert from "node:assert/strict";
import { it } from "node:test";
import { agree, button, confirmation, drag, type } from "./page.mjs";
import { eventually } from "./rig.mjs";
import { HALL, centreOf, near, onPlan, roomOf } from "./room_page.mjs";

export function roomJourneys(rig) {
  const { open, playLayout, output, speakers } = roomOf(rig);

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
    await onPlan(page, 2).click();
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
  });

  it("drags a band of the equaliser, types its values, and asks before a cut goes", async () => {
    rig.ctl("set", "layout=stereo");
    const page = await open();
    const band = () => output(1).eq[0];
    await button(page, "Add a band").click();
    await type(page, "Band 1: Q", "0.5");
    await type(page, "Band 1: Frequency", "2k");
    const handle = page.getByRole("img", { name: /^Band 1: 2 kHz/ });
    await handle.waitFor();
    const label = (text) => centreOf(page.locator(".eq-curve").getByText(text, { exact: true }));
    const across = (await label("200")).x - (await label("2k")).x;
    await drag(page, handle, across, (await label("−6")).y - (await label("+6")).y);
    await eventually(() => Math.abs(band().gain_db + 12) <= 0.5 && Math.abs(band().frequency_hz - 200) < 5);
    rig.ctl("undo");
    assert.deepEqual(band(), { type: "peak", frequency_hz: 2000, gain_db: 0, q: 0.5 });

    await handle.waitFor();
    await page.getByLabel("Band 1: Type").selectOption("low_shelf");
    await type(page, "Band 1: Gain", "-15");
    await eventually(() => band().gain_db === -15 && band().type === "low_shelf");
    await button(page, "Band 1: Remove").click();
    assert.match(await agree(page), /Up to 15\.0 dB louder/);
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
      await page.getByRole("textbox", { name }).click();
      await page.keyboard.type(text);
    };
    const tap = (name) => button(page, name).click();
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
    await button(page, "Apply").click();
    await button(page, "Edit").waitFor();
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
}
