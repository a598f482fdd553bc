import assert from "node:assert/strict";
import { it } from "node:test";
import { agree, button, downloaded, poorControls, type } from "./page.mjs";
import { SIZES, eventually, photograph, suite } from "./rig.mjs";

suite("measuring the room from the tablet", (rig) => {
  it("shows the loudspeakers as they are found, and applies the room", async () => {
    await rig.openVenue("-30,0,400,0.1", "30,0,520,-0.05");
    rig.ctl("set", "layout=stereo");
    const page = await rig.open(rig.tablet, "Room");
    await button(page, "Measure").click();
    await button(page, "Start measuring").click();
    await agree(page);
    await button(page, "Stop measuring").click();
    await page.getByText("has ended early").waitFor();

    await button(page, "Start measuring").click();
    await agree(page);
    await page.getByText("1 of 2 done").waitFor();
    assert.equal(await page.locator(".plan > svg .symbol").count(), 1);
    await photograph(page, "measuring");
    await page.getByText(/channel 1 .* plays the loudspeaker of channel 2/).waitFor();
    await type(page, "Front", "7");
    await page.getByText("no full-range loudspeaker was found on channel 7").waitFor();
    await type(page, "Front", "");
    for (const [name, size] of Object.entries(SIZES)) {
      await page.setViewportSize(size);
      await photograph(page, `measured_${name}`);
      assert.deepEqual(await page.evaluate(poorControls), []);
    }
    await button(page, "Apply").click();
    assert.match(await agree(page), /patch\.outputs\.1/);
    await eventually(() => rig.settings().outputs.find(({ channel }) => channel === 1)?.invert);
    assert.match(await downloaded(page, "Report"), /Room measurement/);
  });
});
