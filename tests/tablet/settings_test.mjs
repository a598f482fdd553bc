// Every setting in the schema is set from the page, and read back from the daemon.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { it } from "node:test";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { agree, button, type } from "./page.mjs";
import { eventually, suite } from "./rig.mjs";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const HEADS = "/usr/share/libmysofa";

/** The Room screens set these, and room_test.mjs tests that. */
const OF_THE_ROOM = ["layout", "custom_layout", "outputs", "align_distances", "bass_management", "patch"];
/** The map sets it, and sources_test.mjs tests that. */
const OF_THE_MAP = ["source_gains"];
/** The daemon's own note, which no operator sets. */
const KEPT_BY_DAEMON = ["last_array"];
/** It comes from a file as a whole. */
const WHOLE = ["custom_array"];

/** Dotted keys, with "0" for the item of a list. */
function schemaKeys() {
  const image = execFileSync(`${ROOT}node_modules/.bin/buf`, [
    "build",
    `${ROOT}proto`,
    "--exclude-source-info",
    "-o",
    "-#format=json",
  ]);
  const { messageType } = JSON.parse(image).file.find((file) => file.name === "sectord/v1/settings.proto");
  const walk = (typeName, prefix) =>
    messageType
      .find(({ name }) => typeName.endsWith(`.${name}`))
      .field.flatMap(({ name, type, label, typeName: inner }) => {
        const key = prefix + name;
        if ([...OF_THE_ROOM, ...OF_THE_MAP, ...KEPT_BY_DAEMON].includes(key)) return [];
        if (type !== "TYPE_MESSAGE" || WHOLE.includes(key)) return [key];
        return walk(inner, label === "LABEL_REPEATED" ? `${key}.0.` : `${key}.`);
      });
  return walk(".Settings", "");
}

const tap = (name) => (page) => button(page, name).click();
const flip = (name, checked) => (page) => page.getByRole("switch", { name, checked, exact: true }).click();
const pick = (group, name) => (page) =>
  button(page.getByRole("group", { name: group, exact: true }), name).click();
const select = (name, label) => (page) =>
  page.getByRole("combobox", { name, exact: true }).selectOption({ label });
const enter = (label, text) => (page) => type(page, label, text);
const slide = (label, text) => enter(`${label}: value`, text);
const upload = (label, file) => (page) => page.getByLabel(label, { exact: true }).setInputFiles(ROOT + file);

/** On each screen in turn: the key, its new value or a test of that, and the touches that set it. */
const WAYS = {
  Outputs: [
    ["gain_db", -7.5, slide("Master", "-7.5")],
    ["mute", true, tap("Mute all")],
    ["limiter.ceiling_db", -4, slide("Limiter ceiling", "-4 dBFS")],
    ["limiter.release_ms", 350, slide("Limiter release", "350 ms")],
    ["limiter.enabled", false, flip("Limiter"), agree],
    ["howl_duck", true, flip("Lower the master on a howl")],
    ["monitor.gain_db", -9, slide("Monitor level", "-9")],
    ["head_file", (path) => path?.startsWith(HEADS), enter("Head file", `${HEADS}/default.sofa`)],
    ["monitor.enabled", true, flip("Monitor")],
    ["monitor.enabled", false, flip("Monitor", true)],
    ["head_file", undefined, enter("Head file", "")],
    ["ambix_output", true, flip("AmbiX ports")],
    ["spots_in_ambix", true, flip("With the spots")],
    ["sector_output", "energy", pick("Sector ports", "Energy")],
    ["sector_output", "off", pick("Sector ports", "Off")],
  ],
  Spots: [
    ["spots.0.gain_db", -15, tap("Add a spot"), slide("Gain of the spot", "-15")],
    ["spots.0.azimuth_deg", 40, slide("Azimuth of the spot", "40")],
    ["spots.0.elevation_deg", 5, slide("Elevation of the spot", "5")],
    ["spots.0.width_deg", 30, slide("Width", "30")],
    ["spots.0.delay_ms", 12.34, slide("Delay", "12.34")],
    ["spots.0.high_pass_hz", 80, slide("High-pass", "80")],
    ["spots.0.invert", true, flip("Invert")],
    ["spots.0.follow", true, flip("Follow its source")],
    ["spots.0.mute", false, tap("Unmute spot_1"), agree],
    ["spots.0.name", "<Alto>", enter("Name of the spot", "<Alto>")],
    ["spots", [], tap("Remove spot_1"), agree],
    ["beams.0.gain_db", -3, tap("Add a beam"), slide("Gain of the beam", "-3")],
    ["beams.0.azimuth_deg", -40, slide("Azimuth of the beam", "-40")],
    ["beams.0.elevation_deg", 8, slide("Elevation of the beam", "8")],
    ["beams.0.follow", "talker", pick("Follows", "Whoever talks")],
    ["beams.0.mute", true, tap("Mute beam_1")],
    ["beams.0.name", "Captions", enter("Name of the beam", "Captions")],
    ["beams", [], tap("Remove beam_1"), agree],
  ],
  Rendering: [
    ["sector_order", 2, pick("Highest order", "2")],
    ["direction_gains.0.gain_db", -2, tap("Add an area"), slide("Gain of area 1", "-2")],
    ["direction_gains.0.azimuth_deg", -35, enter("Azimuth of area 1", "-35°")],
    ["direction_gains.0.elevation_deg", 12.5, enter("Elevation of area 1", "12,5")],
    ["direction_gains.0.width_deg", 100, enter("Width of area 1", "100")],
    ["direct_diffuse_balance", -0.25, slide("Diffuse to direct", "-25")],
    ["parametric_blend", 0.8, slide("Linear to parametric", "80%")],
    ["source_separation", 0.5, slide("Source separation", "50")],
    ["averaging_ms", 33, slide("Averaging", "33")],
    ["decorrelation", 0.95, tap("Decorrelation: less")],
    ["mounting.yaw_deg", 270, slide("Yaw, to the left", "270")],
    ["mounting.pitch_deg", -10, slide("Pitch, front up", "-10")],
    ["mounting.roll_deg", 1, tap("Roll, left up: more")],
    ["noise_boost_db", 15, slide("Noise boost", "15 dB")],
    ["sector_orders.0.order", 2, tap("Set an order for a range"), enter("Range 1: order", "2")],
    ["sector_orders.0.to_hz", 2000, enter("Range 1: to, in Hz", "2k")],
    ["sector_orders.0.from_hz", 300, enter("Range 1: from, in Hz", "300")],
    ["sector_orders", [], tap("Remove range 1")],
    ["sector_pattern", "cardioid", pick("Sector pattern", "Cardioid")],
    ["profile", "live", pick("Profile", "Live (least delay)")],
    ["mode", "linear", pick("Mode", "Linear")],
    ["decoder", "mode_matching", pick("Decoder", "Mode matching")],
    ["decoder_weighting", "in_phase", pick("Decoder weighting", "In phase")],
  ],
  Microphone: [
    ["capsule_trims_db", [-1.5], slide("Trim", "-1.5")],
    ["excluded_capsules", [1], tap("Exclude")],
    ["auto_exclude", true, flip("Exclude faulty capsules automatically")],
    ["learn_capsule_gains", true, flip("Match capsule gains from the programme")],
    ["mounting.position", "upside_down", pick("Mounting", "Hung")],
    ["capsule_eq", "em32", flip("Capsule equaliser")],
    ["encoder", "zotter", pick("Encoder", "Zotter")],
    ["zotter_preset", 10, select("Zotter's preset", "10 dB")],
    ["zotter_cut_on_hz", [90, 680, 1600, 2600], enter("Cut-on frequencies", "90, 680 1.6k; 2.6k")],
    ["zotter_cut_on_hz", [], enter("Cut-on frequencies", "")],
    // A head's file is no array's. The daemon can only say so if the path has reached it.
    [
      "responses_file",
      undefined,
      enter("Responses file", `${HEADS}/default.sofa`),
      (page) => page.getByRole("alert").getByText("responses_file").waitFor(),
    ],
    ["input", "n3d", select("Input", "Ambisonics: N3D"), agree],
    ["input_order", 3, pick("Input order", "3")],
    ["sector_order", 1, tap("Rendering"), pick("Highest order", "1"), tap("Microphone")],
    [
      "custom_array",
      (array) => array?.capsules.length === 4,
      upload("Array file", "config/arrays/tetrahedron.yaml"),
      agree,
    ],
  ],
};

suite("the settings on the tablet", (rig) => {
  it("has a way to set every key of the schema", () => {
    const keys = schemaKeys();
    assert.ok(keys.includes("limiter.release_ms") && keys.includes("direction_gains.0.width_deg"));
    const ways = Object.values(WAYS).flat();
    assert.deepEqual(
      keys.filter((key) => !ways.some((way) => way[0] === key)),
      [],
    );
  });

  it("sets each of them", async () => {
    await rig.daemon.stop();
    await rig.startDaemon("--set", `data_dirs=[${HEADS}]`, "--set", "layout=5.1");
    const page = await rig.open(rig.tablet);
    for (const [screen, ways] of Object.entries(WAYS)) {
      await button(page, screen).click();
      for (const [key, wanted, ...touches] of ways) {
        const fits = typeof wanted === "function" ? wanted : (value) => isDeepStrictEqual(value, wanted);
        for (const touch of touches) await touch(page);
        const read = () => key.split(".").reduce((value, part) => value?.[part], rig.settings());
        await eventually(() => fits(read())).catch(async () =>
          assert.fail(
            `${key} is ${read()}; the page says: ${await page.locator("[role^=alert]").allInnerTexts()}`,
          ),
        );
      }
    }
  });
});
