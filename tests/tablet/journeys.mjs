// What an operator does on a show night. These run in every browser.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { it } from "node:test";
import {
  agree,
  button,
  confirmation,
  downloaded,
  drag,
  paintedCentre,
  poorControls,
  type,
  valueOf,
} from "./page.mjs";
import { SIZES, eventually, photograph } from "./rig.mjs";

// On Hammer's map, 90 degrees lie 54.1% of the way to the rim, which is 46% of the width from the middle.
const QUARTER_TURN = 0.541 * 0.46;

export const cue = (page, which) => page.locator(`.cue.${which} b`);

export function journeys(rig) {
  it("saves scenes, runs them with Go, and takes one back", async () => {
    const page = await rig.open(rig.tablet, "Scenes");
    await type(page, "New scene", "<b>Act 1</b>");
    await button(page, "Recall <b>Act 1</b>").waitFor();
    rig.ctl("set", "mounting.yaw_deg=90");
    await type(page, "Fade time", "0,2 s");
    await type(page, "New scene", "Act 2");
    await eventually(() => rig.scenes()[1]?.fade_s === 0.2);
    await button(page, "Recall <b>Act 1</b>").click();
    assert.match(await agree(page), /No louder[^]*mounting\.yaw_deg: 90 → 0/);

    await button(page, "Live").click();
    await cue(page, "present").getByText("<b>Act 1</b>").waitFor();
    await page.getByText("Fade of 0.2 s · No louder").waitFor();
    await button(page, "Go").click();
    await cue(page, "next").getByText("End of the show").waitFor();
    assert.equal(rig.settings().mounting.yaw_deg, 90);
    await page.getByRole("button", { name: /^Undo.*Act 2/ }).click();
    await cue(page, "next").getByText("Act 2").waitFor();
    assert.equal(rig.settings().mounting.yaw_deg, 0);
    await page.getByRole("button", { name: /^Redo.*Act 2/ }).click();
    await eventually(() => rig.settings().mounting.yaw_deg === 90);
  });

  it("takes a typed cut at once, and asks before a typed rise", async () => {
    const page = await rig.open(rig.tablet);
    await page.getByLabel("Master: value").click();
    await page.keyboard.type("-30\n"); // The old value is selected, so this replaces it.
    await eventually(async () => (await valueOf(page, "Master")) === -30 && rig.settings().gain_db === -30);
    await type(page, "Master: value", "loud");
    await page.getByRole("alert").getByText("Master takes a number").waitFor();
    await type(page, "Master: value", "-3");
    await confirmation(page).getByText("Up to 27.0 dB louder").waitFor();
    await button(page, "Mute all").click({ trial: true });
    await button(page, "Cancel").click();
    assert.equal(rig.settings().gain_db, -30);
    await type(page, "Master: value", "−3 dB");
    await agree(page);
    await eventually(() => rig.settings().gain_db === -3);
  });

  it("repeats a held + for 6 dB and no more, as one step of Undo", async () => {
    rig.ctl("set", "gain_db=-30");
    const page = await rig.open(rig.tablet);
    await button(page, "Master: more").hover();
    await page.mouse.down();
    await page.getByRole("alert").getByText("Press again for more").waitFor();
    await page.mouse.up();
    await page.getByRole("button", { name: "Undo gain_db: -30 → -24" }).click();
    await eventually(() => rig.settings().gain_db === -30);
  });

  it("moves an area to the right when it is dragged there, and widens it", async () => {
    const page = await rig.open(rig.tablet, "Rendering");
    const centre = await eventually(() => page.evaluate(paintedCentre));
    assert.ok(Math.abs(centre - (0.5 - QUARTER_TURN)) < 0.02, `the source is painted at ${centre}`);
    await button(page, "Add an area").click();
    const map = await page.locator(".grips").boundingBox();
    const area = () => rig.settings().direction_gains[0];
    const isNear = (value, wanted) => Math.abs(value - wanted) <= 2;
    await drag(page, button(page, "Move area 1"), QUARTER_TURN * map.width, 0);
    await eventually(() => isNear(area().azimuth_deg, -90) && isNear(area().elevation_deg, 0));
    await page.getByRole("listitem", { name: /^0 dB at \d+° right/ }).waitFor();
    rig.ctl("undo");
    assert.equal(area().azimuth_deg, 0);

    // From an edge at 30 degrees, 18.6% of the way to the rim, to one at 90.
    await page.getByRole("listitem", { name: "0 dB at 0°, 0° up" }).waitFor();
    await drag(page, button(page, "Widen the area"), (QUARTER_TURN - 0.186 * 0.46) * map.width, 0);
    await eventually(() => isNear(area().width_deg, 180));
    await eventually(async () => {
      const shape = await page.locator(".area path").boundingBox();
      return Math.abs(shape.width / map.width - 2 * QUARTER_TURN) < 0.03;
    });

    await type(page, "Gain of area 1: value", "-30");
    await eventually(() => area().gain_db === -30);
    await button(page, "Remove area 1").click();
    assert.match(await agree(page), /Up to 30.0 dB louder/);
    await eventually(() => area() === undefined);
  });

  it("downloads a show, and restores it", async () => {
    rig.ctl("set", "noise_boost_db=12");
    rig.ctl("scene", "save", "Overture");
    const page = await rig.open(rig.tablet, "Scenes");
    const show = Buffer.from(await downloaded(page, "Download"));
    rig.ctl("scene", "delete", "Overture");
    rig.ctl("set", "noise_boost_db=20");
    const upload = (buffer) =>
      page.getByLabel("Show file").setInputFiles({ name: "show.json", mimeType: "application/json", buffer });
    await upload(Buffer.from("{ half a file"));
    await page.getByRole("region", { name: "Backup" }).getByRole("alert").waitFor();
    await upload(show);
    assert.match(await agree(page), /1 scene,[^]*noise_boost_db: 20 → 12/);
    await button(page, "Recall Overture").waitFor();
    assert.equal(rig.settings().noise_boost_db, 12);
  });

  it("suits a tablet either way up, and a phone", async (test) => {
    const sources = ["voice@40,5", "plucks@-65,20", "noise@150,35,gain_db=-8"];
    await rig.play(...sources.flatMap((source) => ["--source", source]), "--decay-s", "0.3");
    test.after(() => rig.play("--source", "noise@90"));
    rig.ctl("set", "bass_management.enabled=true", "excluded_capsules=[12]", "gain_db=-6");
    rig.ctl("set", "direction_gains=[{azimuth_deg: -130, elevation_deg: -25, width_deg: 70, gain_db: -12}]");
    rig.ctl("scene", "save", "Walk-in", "--with-master");
    rig.ctl("set", "direct_diffuse_balance=0.3");
    rig.ctl("scene", "save", "Act 1", "--fade", "300");
    rig.ctl("set", "mounting.yaw_deg=20");
    rig.ctl("scene", "save", "Act 2: the storm, with the choir at the back of the hall", "--fade", "8");
    rig.ctl("scene", "recall", "Walk-in");
    rig.ctl("scene", "next");
    const page = await rig.open(rig.tablet);
    for (const [size, viewport] of Object.entries(SIZES)) {
      await page.setViewportSize(viewport);
      const inspect = async (name) => {
        await photograph(page, `${rig.browserName}_${size}_${name.toLowerCase()}`);
        assert.deepEqual(await page.evaluate(poorControls), [], `${size}, ${name}`);
      };
      for (const screen of [
        "Live",
        "Rendering",
        "Room",
        "Microphone",
        "Outputs",
        "Takes",
        "Spots",
        "Scenes",
      ]) {
        await page.getByRole("navigation", { name: "Screens" }).getByText(screen).click();
        if (screen === "Scenes") await button(page, "Edit Act 1").click();
        await inspect(screen);
      }
      await button(page, "Recall Start").click();
      await confirmation(page).waitFor();
      await inspect("confirmation");
      await button(page, "Mute all").click({ trial: true });
      await button(page, "Cancel").click();
    }
  });
}
