import assert from "node:assert/strict";
import { it } from "node:test";
import { agree, button, drag, poorControls, type } from "./page.mjs";
import { SIZES, eventually, photograph, suite } from "./rig.mjs";

suite("sources on the tablet's map", (rig) => {
  it("raises, solos, moves and follows one, and lets go when it is lost", async () => {
    await rig.play("--source", "noise@60");
    const page = await rig.open(rig.tablet);
    const grip = page.getByRole("button", { name: /^Pick source/ });
    await grip.click();
    const id = Number((await grip.getAttribute("aria-label")).split(" ").at(-1));
    const own = () => rig.settings().source_gains[0];
    await type(page, `Gain of source ${id}: value`, "9");
    assert.match(await agree(page), /9\.0 dB louder/);
    await button(page, "Solo").click();
    await eventually(() => own()?.id === id && own().gain_db === 9 && own().solo);
    await drag(page, grip, 240, 0);
    await eventually(() => own().azimuth_deg < -10);
    await button(page, "Follow").click();
    await eventually(() => Math.abs(rig.settings().beams[0]?.azimuth_deg - 60) < 3);

    rig.ctl("set", "spots=[{name: Alto}]");
    for (const screen of ["Live", "Spots"]) {
      await button(page, screen).click();
      if (screen === "Spots") await button(page, "Edit Alto").click();
      for (const [shape, size] of Object.entries(SIZES)) {
        await page.setViewportSize(size);
        await photograph(page, `sources_${screen}_${shape}`);
        assert.deepEqual(await page.evaluate(poorControls), []);
      }
    }
    await button(page, "Find its direction and delay").click();
    await page.getByText("the spot is silent").waitFor();
    await rig.play("--source", "noise@-120");
    await eventually(() => own() === undefined);
  });
});
