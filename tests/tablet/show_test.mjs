import assert from "node:assert/strict";
import { it } from "node:test";
import { cue, journeys } from "./journeys.mjs";
import { agree, button, confirmation, grab, type, valueOf } from "./page.mjs";
import { SIZES, eventually, photograph, suite } from "./rig.mjs";

/** The place and size of everything in the footer that can be read or touched. */
const footerBoxes = () =>
  [...document.querySelectorAll("footer :is(dt, .count, .step, .track, input, .mute)")].map((part) =>
    JSON.stringify(part.getBoundingClientRect()),
  );

suite("running a show from the tablet", (rig) => {
  journeys(rig);

  const saveScene = (name, setting, ...words) => {
    rig.ctl("set", setting);
    rig.ctl("scene", "save", name, ...words);
  };

  it("warns of a much louder scene, asks, and takes the fade over from where it is", async () => {
    saveScene("Quiet", "gain_db=-50", "--with-master");
    saveScene("Loud", "gain_db=0", "--with-master", "--fade", "600");
    rig.ctl("scene", "recall", "Quiet");
    const page = await rig.open(rig.tablet);
    await page.getByText("Up to 50.0 dB louder").waitFor();
    await photograph(page, "loud_go");
    await button(page, "Go").click();
    await confirmation(page).getByText("the master rises by 50.0 dB").waitFor();
    assert.equal(rig.settings().gain_db, -50);
    await agree(page);
    await page.getByText(/Fading, \d+ s to go/).waitFor();
    assert.equal(rig.settings().gain_db, 0);
    await eventually(async () => (await valueOf(page, "Master")) > -50);
    assert.ok((await valueOf(page, "Master")) < -25);
    await button(page, "Master: less").click();
    await page.getByText("No fade is running").waitFor();
    assert.ok(rig.settings().gain_db < -25);
  });

  it("leaves the other areas where they sound when one is edited during a fade", async () => {
    const areas = (db) =>
      `direction_gains=[{azimuth_deg: 0, gain_db: ${db}}, {azimuth_deg: 90, gain_db: ${db}}]`;
    rig.ctl("set", areas(-50));
    rig.ctl("set", areas(-1), "--fade", "600");
    const page = await rig.open(rig.tablet, "Rendering");
    await button(page, "Gain of area 1: less").click();
    await eventually(() => rig.settings().direction_gains[0].gain_db < -25);
    assert.ok(rig.settings().direction_gains[1].gain_db < -25);
  });

  it("asks again if the change has grown louder while the question was open", async () => {
    saveScene("Full", "gain_db=0", "--with-master");
    rig.ctl("set", "gain_db=-10");
    const page = await rig.open(rig.tablet, "Scenes");
    await button(page, "Recall Full").click();
    await confirmation(page).getByText("Up to 10.0 dB louder").waitFor();
    rig.ctl("set", "gain_db=-40");
    await agree(page);
    await confirmation(page).getByText("Up to 40.0 dB louder").waitFor();
    assert.equal(rig.settings().gain_db, -40);
    rig.ctl("set", "gain_db=-20");
    await agree(page);
    await eventually(() => rig.settings().gain_db === 0);
  });

  it("fires one cue when two operators press Go, and one for a double tap", async () => {
    for (const yaw of [1, 2, 3, 4]) saveScene(`Cue ${yaw}`, `mounting.yaw_deg=${yaw}`);
    rig.ctl("scene", "recall", "Cue 1");
    const page = await rig.open(rig.tablet);
    await page.getByText("No louder").waitFor();
    const held = [];
    await page.route("**/NextScene", (route) => held.push(route));
    await button(page, "Go").dblclick();
    await eventually(() => held.length > 0);
    assert.equal(held.length, 1);
    rig.ctl("scene", "next");
    await page.unroute("**/NextScene");
    await held[0].continue().catch(() => undefined); // Taking the route away may have let it go.
    await page.getByRole("alert").getByText("Cue 2").waitFor();
    await cue(page, "next").getByText("Cue 3").waitFor();
    assert.equal(rig.settings().mounting.yaw_deg, 2);
  });

  it("makes a drag one step of Undo, and asks before an Undo that is much louder", async () => {
    const page = await rig.open(rig.tablet);
    const pull = await grab(page, "Master");
    await pull(-60, 3);
    await eventually(() => rig.settings().gain_db < -6);
    await page.waitForTimeout(700); // Without a gesture, the daemon would take this pause for the drag's end.
    await pull(-400, 3);
    await page.mouse.up();
    await page.getByRole("button", { name: "Undo gain_db: 0 → -60" }).click();
    assert.match(await agree(page), /Up to 60.0 dB louder/);
    await eventually(() => rig.settings().gain_db === 0);
  });

  it("renames, moves, updates and deletes scenes, and follows other clients", async () => {
    const page = await rig.open(rig.tablet, "Scenes");
    for (const name of ["One", "Two", "Three"]) rig.ctl("scene", "save", name);
    const order = () => String(rig.scenes().map((scene) => scene.name));
    await button(page, "Edit Three").click();
    await button(page, "Earlier").click();
    await eventually(() => order() === "One,Three,Two");
    await type(page, "Name", "One");
    await page.getByRole("alert").getByText("One").waitFor();
    await type(page, "Name", "Zero");
    await type(page, "Place of Zero", "1");
    await eventually(() => order() === "Zero,One,Two");
    await type(page, "Fade time of Zero", "2 min");
    await eventually(() => rig.scenes()[0].fade_s === 120);
    await page.getByRole("switch", { name: "Update with master" }).click();
    await button(page, "Update").click();
    await agree(page);
    await eventually(() => rig.scenes()[0].with_master && rig.scenes()[0].fade_s === 120);

    const [remove, recall] = [
      await button(page, "Delete").boundingBox(),
      await button(page, "Recall One").boundingBox(),
    ];
    assert.ok(recall.x - remove.x - remove.width > 88, "two fingers fit between Delete and Recall");
    await button(page, "Delete").click();
    await agree(page);
    await eventually(() => order() === "One,Two");
  });

  it("saves presets in natural order, and compares two unless that is louder", async () => {
    const page = await rig.open(rig.tablet, "Scenes");
    rig.ctl("set", "mounting.yaw_deg=1");
    rig.ctl("preset", "save", "Act 10");
    await type(page, "New preset", "Act 2");
    await page.getByLabel("Preset A").selectOption("Start");
    await page.getByLabel("Preset B").selectOption("Act 2");
    await button(page, "Recall Act 10").waitFor();
    assert.deepEqual(await page.getByLabel("Preset A").locator("option").allInnerTexts(), [
      "None",
      "Act 2",
      "Act 10",
      "Start",
    ]);
    await button(page, "Play A").click();
    await eventually(() => rig.settings().mounting.yaw_deg === 0);
    await button(page, "Play B").click();
    await page.locator("button.slot[aria-pressed=true]", { hasText: "B" }).waitFor();
    assert.equal(rig.settings().mounting.yaw_deg, 1);

    await page.reload();
    await button(page, "Scenes").click();
    rig.ctl("set", "outputs.3.gain_db=-4");
    await button(page, "Play A").click();
    await confirmation(page).getByText("Up to 4.0 dB louder").waitFor();
    await button(page, "Cancel").click();
    assert.equal(rig.settings().outputs[0].gain_db, -4);
    await button(page, "Edit Act 2").click();
    await button(page, "Delete").click();
    await agree(page);
    await eventually(() => !rig.ctl("preset", "list").includes("Act 2"));
  });

  it("draws a level at its mark on the scale, and reads the inputs in dBFS", async () => {
    rig.ctl("set", "limiter.ceiling_db=-24");
    const page = await rig.open(rig.tablet);
    // The limiter holds the loudspeaker at the source's direction at its ceiling.
    await page.getByText(/Peak: −24\.\d dBFS on 11/).waitFor();
    const mark = await page.locator(".mark", { hasText: "−24" }).boundingBox();
    const held = page.locator(".strip", { hasText: /^11$/ }).locator(".held");
    await eventually(async () => Math.abs((await held.boundingBox()).y - mark.y) < 1.5);

    await button(page, "Microphone").click();
    const number = async (locator) => -Number(/−([\d.]+)/.exec(await locator.innerText())?.[1]);
    await eventually(async () => {
      const { inputs } = JSON.parse(rig.ctl("meters", "--json", "--count", "1"));
      const overDb = (await number(page.locator(".reading").first())) - inputs[0].peak_db;
      return overDb > -1 && overDb < 4; // Noise peaks a little higher in two seconds than in one report.
    });
    const [first, highest] = [page.locator(".reading").first(), page.getByText("Highest peak")];
    assert.ok((await number(first)) <= (await number(highest)) + 0.5);
  });

  it("moves nothing in the footer for a warning, a refusal, the limiter or a mute", async () => {
    const page = await rig.open(rig.tablet);
    const measure = async () => {
      const boxes = [];
      for (const viewport of Object.values(SIZES)) {
        await page.setViewportSize(viewport);
        boxes.push(await page.evaluate(footerBoxes));
      }
      return boxes;
    };
    const calm = await measure();
    assert.equal(calm[0].length, 11);
    for (const boxes of calm) {
      const vitals = boxes.slice(0, 5).map((box) => JSON.parse(box).top);
      assert.equal(new Set(vitals).size, 1, "the vitals share one row");
    }
    rig.ctl("set", "limiter.ceiling_db=-40", "layout=stereo");
    await page.locator(".vitals").getByText("dB").waitFor();
    await type(page, "Master: value", "99");
    await page.getByRole("alert").getByText("gain_db").waitFor();
    await page.getByRole("button", { name: /^Warnings: [1-9]/ }).click();
    assert.deepEqual(await measure(), calm);
    await button(page, "Mute all").click();
    await button(page, "Muted").waitFor();
    assert.deepEqual(await measure(), calm);
  });
});
