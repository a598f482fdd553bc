import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { it } from "node:test";
import { agree, button, poorControls, tapTwice, type } from "./page.mjs";
import { SIZES, eventually, photograph, suite } from "./rig.mjs";

suite("takes on the tablet", (rig) => {
  it("records, plays, downloads, renames and deletes one", async () => {
    const name = "../<b>Act 1</b>";
    const page = await rig.open(rig.tablet, "Takes");
    await page.getByRole("textbox", { name: "Name of the new take" }).fill(name);
    await button(page, "Record").click();
    await type(page, "Marker with a text", "Soloist");
    await page.getByText(/Act 1.* · 0:0[2-9]/).waitFor();
    await tapTwice(page, "Stop recording", "Stop?");
    await button(page, "Record").waitFor();

    await button(page, `Play ${name}`).click();
    assert.match(await agree(page), /the live microphone/);
    await page.getByRole("switch", { name: "Loop" }).click();
    await eventually(() => rig.status().playback.loop);
    await page.getByRole("slider", { name: "Position" }).fill("1.5");
    await button(page, "Pause").click();
    await eventually(() => rig.status().playback.paused);
    await button(page, `Edit ${name}`).click();
    for (const [shape, size] of Object.entries(SIZES)) {
      await page.setViewportSize(size);
      await photograph(page, `takes_${shape}`);
      assert.deepEqual(await page.evaluate(poorControls), []);
    }
    await page.setViewportSize(SIZES.landscape);
    const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Download").click()]);
    assert.match(readFileSync(await download.path(), "latin1").slice(0, 100000), /^RIFF[^]*Soloist/);

    await button(page, "Live microphone").click();
    assert.match(await agree(page), /howl/);
    await page.getByText("The microphone is live").waitFor();
    await type(page, "Name", "Act 2");
    await button(page, "Edit Act 2").waitFor();
    await button(page, "Delete").click();
    await agree(page);
    await page.getByText("There is no take yet").waitFor();
  });
});
