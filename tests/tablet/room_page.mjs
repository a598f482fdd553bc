// What the tests of the Room screens share.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { button } from "./page.mjs";

export const HALL = [
  { name: "L", channel: 1, azimuth_deg: 30, distance_m: 6.86 },
  { name: "R", channel: 2, azimuth_deg: -30, distance_m: 3.43, gain_db: -1, delay_ms: 2 },
  { name: "Top", channel: 5, azimuth_deg: 180, elevation_deg: 60, distance_m: 6.86 },
  { name: "Sub", channel: 7, azimuth_deg: 90, elevation_deg: -20, distance_m: 5, subwoofer: true },
  { name: "Spare", channel: 8, subwoofer: true },
];

export function near(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

export async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

export const onPlan = (page, channel) =>
  page.locator(".plan .symbol").getByText(String(channel), { exact: true });

export const roomOf = (rig) => ({
  async open(name = "Loudspeakers", device = rig.tablet) {
    const page = await rig.open(device, "Room");
    await button(page, name).click();
    return page;
  },
  playLayout(speakers, ...settings) {
    writeFileSync(`${rig.folder}/hall.yaml`, JSON.stringify({ name: "Hall", speakers }));
    rig.ctl("set", `layout=${rig.folder}/hall.yaml`, ...settings);
  },
  output: (channel) => rig.settings().outputs.find((each) => each.channel === channel),
  speakers: () => rig.settings().custom_layout.speakers,
});
