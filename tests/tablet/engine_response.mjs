// An oracle for the page's equaliser curve: what the engine itself does to an impulse.
import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { BIN } from "./rig.mjs";

const RATE = 48000;
const FRAMES = RATE / 2;

/** First-order AmbiX in floats, with an impulse from no direction. */
function impulseFile() {
  const file = Buffer.alloc(44 + 16 * FRAMES);
  file.write("RIFF....WAVEfmt ....................data");
  const words = {
    4: file.length - 8,
    16: 16,
    20: 3 | (4 << 16),
    24: RATE,
    28: 16 * RATE,
    32: 16 | (32 << 16),
  };
  for (const [at, word] of Object.entries({ ...words, 40: 16 * FRAMES }))
    file.writeUInt32LE(word, Number(at));
  file.writeFloatLE(0.1, 44 + 16 * 2000);
  return file;
}

/** Renders to stereo with `bands` on the left alone. Returns the left against the right, in dB by frequency. */
export function engineResponse(folder, bands) {
  const [input, output] = [`${folder}/impulse.wav`, `${folder}/response.wav`];
  writeFileSync(input, impulseFile());
  const settings = ["input=ambix", "layout=stereo", "mode=linear", `outputs.1.eq=${JSON.stringify(bands)}`];
  execFileSync(
    `${BIN}/sectortool`,
    ["render", input, output, ...settings.flatMap((each) => ["--set", each])],
    {
      stdio: "pipe",
    },
  );
  const file = readFileSync(output);
  const start = file.indexOf("data") + 8;
  const magnitude = (channel, frequencyHz) => {
    let [real, imaginary] = [0, 0];
    for (let frame = 0; frame < FRAMES; ++frame) {
      const sample = file.readFloatLE(start + 8 * frame + 4 * channel);
      real += sample * Math.cos((2 * Math.PI * frequencyHz * frame) / RATE);
      imaginary += sample * Math.sin((2 * Math.PI * frequencyHz * frame) / RATE);
    }
    return Math.hypot(real, imaginary);
  };
  return (frequencyHz) => 20 * Math.log10(magnitude(0, frequencyHz) / magnitude(1, frequencyHz));
}
