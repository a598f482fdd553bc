import { signal } from "@preact/signals";
import { PlayTestNoiseRequestSchema } from "api/noise";
import type { JSX } from "preact";
import { Toggle } from "../controls/choices";
import { Card, Label, Remark } from "../controls/parts";
import { Stepper } from "../controls/stepper";
import { decimal } from "../format";
import { daemon } from "../state/client";
import { attempt, setRemark } from "../state/edits";
import { limits } from "../state/limits";
import { status } from "../state/link";

export const NOISE = "Noise";
const WALK = "Walk";
const SECONDS_ON_ONE = 20;

const levelDb = signal(-30);
const alone = signal(false);

/** Plays test noise on `channel`, or walks through all, or stops what plays. */
export function NoiseButton({ channel }: { channel?: number }): JSX.Element {
  const sounding = status.value?.noiseChannel ?? 0;
  const playing = channel === undefined ? sounding > 0 : sounding === channel;
  const key = channel === undefined ? WALK : NOISE;
  const play = async (): Promise<void> => {
    const request = {
      levelDb: levelDb.value,
      alone: alone.value,
      ...(channel !== undefined && { channels: [channel], seconds: SECONDS_ON_ONE }),
    };
    const answer = await attempt(key, (options) => daemon.playTestNoise(request, options));
    if (answer) setRemark(key, answer.warnings.join("\n"), "caution");
  };
  const press = (): void =>
    void (playing ? attempt(key, (options) => daemon.stopTestNoise({}, options)) : play());
  return (
    <button class={playing ? "armed" : ""} onClick={press}>
      {playing ? "Stop noise" : channel === undefined ? "Walk noise" : "Noise"}
    </button>
  );
}

export function TestNoise(): JSX.Element {
  return (
    <Card
      title="Test noise"
      help="Changes count from its next start. The master lowers it."
      aside={<NoiseButton />}
    >
      <Remark id={WALK} />
      <div class="label">
        <Label text="Level" help="RMS" />
        <Stepper
          label="Noise level"
          unit="decibels"
          value={levelDb.value}
          {...limits(PlayTestNoiseRequestSchema.field.levelDb)}
          step={1}
          format={(value) => `${decimal(value)} dBFS`}
          onChange={(value) => (levelDb.value = value)}
        />
      </div>
      <Toggle
        label="Noise alone"
        help="Fades the programme out meanwhile."
        on={alone.value}
        onFlip={() => (alone.value = !alone.value)}
      />
    </Card>
  );
}
