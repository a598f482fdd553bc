import type { MessageInitShape } from "@bufbuild/protobuf";
import { OutputSchema, type Output, type Settings, type Speaker } from "api/settings";
import type { JSX } from "preact";
import { Card, Remark } from "../controls/parts";
import { Slider } from "../controls/slider";
import { decibels, decimal, direction } from "../format";
import { daemon } from "../state/client";
import { attempt, set, setRemark, type Patch } from "../state/edits";
import { speakerName } from "./layout";
import { limits } from "../state/limits";
import { status } from "../state/link";

/** Plays test noise on `channel`, or walks through all, or stops what plays. */
export function NoiseButton({ channel }: { channel?: number }): JSX.Element {
  const sounding = status.value?.noiseChannel ?? 0;
  const playing = channel === undefined ? sounding > 0 : sounding === channel;
  const request = channel === undefined ? {} : { channels: [channel], seconds: 20 };
  const key = channel === undefined ? "Walk" : "Speaker";
  const play = async (): Promise<void> => {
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

/** What acts on a loudspeaker besides the panel's controls. */
function otherAdjustments({ gainDb, delayMs, invert, eq }: Speaker, output?: Output): string {
  const own = [
    gainDb && decibels(gainDb),
    delayMs && `${decimal(delayMs, 1)} ms`,
    invert && "reversed polarity",
  ].filter(Boolean);
  const bands = eq.length + (output?.eq.length ?? 0);
  return [own.length > 0 && `The layout adds ${own.join(", ")}.`, bands > 0 && `Equaliser bands: ${bands}.`]
    .filter(Boolean)
    .join(" ");
}

export function SpeakerPanel({ speaker, settings }: { speaker: Speaker; settings: Settings }): JSX.Element {
  const { channel, azimuthDeg = 0, elevationDeg = 0 } = speaker;
  const output = settings.outputs.find((each) => each.channel === channel);
  const patch = (fields: MessageInitShape<typeof OutputSchema>): Patch => ({
    outputs: [{ ...fields, channel }],
  });
  const toggle = (label: string, field: "solo" | "mute" | "invert"): JSX.Element => (
    <button
      aria-pressed={output?.[field] ?? false}
      onClick={() => void set(`${label} ${channel}`, patch({ [field]: !output?.[field] }))}
    >
      {label}
    </button>
  );
  const others = otherAdjustments(speaker, output);
  const place = speaker.subwoofer ? "subwoofer" : direction(azimuthDeg, elevationDeg);
  return (
    <Card
      title={`Loudspeaker ${speakerName(speaker)}`}
      aside={<span class="hint">{`Channel ${channel} · ${place}`}</span>}
    >
      <div class="row even">
        <NoiseButton channel={channel} />
        {toggle("Solo", "solo")}
        {toggle("Mute", "mute")}
        {toggle("Invert", "invert")}
      </div>
      {["Speaker", `Solo ${channel}`, `Mute ${channel}`, `Invert ${channel}`].map((id) => (
        <Remark key={id} id={id} />
      ))}
      <Slider
        label="Trim"
        id={`Trim ${channel}`}
        value={output?.gainDb}
        min={-24}
        max={12}
        step={0.5}
        level
        format={decibels}
        patch={(gainDb) => patch({ gainDb })}
      />
      <Slider
        label="Delay"
        id={`Delay ${channel}`}
        value={output?.delayMs}
        {...limits(OutputSchema.field.delayMs)}
        step={0.1}
        curve={4}
        format={(value) => `${decimal(value, 1)} ms`}
        patch={(delayMs) => patch({ delayMs })}
      />
      {others && <p class="hint">{others}</p>}
    </Card>
  );
}
