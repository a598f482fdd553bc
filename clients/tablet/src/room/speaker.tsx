import type { MessageInitShape } from "@bufbuild/protobuf";
import { OutputSchema, type Settings, type Speaker } from "api/settings";
import type { JSX } from "preact";
import { Card, Remark } from "../controls/parts";
import { Slider } from "../controls/slider";
import { decibels, decimal, direction } from "../format";
import { set, type Patch } from "../state/edits";
import { limits } from "../state/limits";
import { playsOnHeadphones, speakerName } from "./layout";
import { NOISE, NoiseButton } from "./noise";
import { hasDirection } from "./positions";
import { Silencer } from "./silencing";
import { milliseconds, outputOf, sum, totalsOf, type Part } from "./totals";

function placeOf(speaker: Speaker): string {
  const { channel, subwoofer, azimuthDeg = 0, elevationDeg = 0, distanceM } = speaker;
  return [
    `Channel ${channel}`,
    subwoofer && "subwoofer",
    hasDirection(speaker) && direction(azimuthDeg, elevationDeg),
    distanceM && `${decimal(distanceM, 2)} m`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/** Such as "Total −3.0 dB, with −2.0 dB from alignment". */
function totalText(parts: readonly Part[], format: (value: number) => string): string {
  const others = parts.flatMap(({ cause, value }) => (cause ? [`${format(value)} from ${cause}`] : []));
  return `Total ${format(sum(parts))}${others.length > 0 ? `, with ${others.join(" and ")}` : ""}`;
}

interface PanelProps {
  speaker: Speaker;
  settings: Settings;
}

function Controls({ speaker, settings }: PanelProps): JSX.Element {
  const { channel } = speaker;
  const output = outputOf(settings, channel);
  const totals = totalsOf(speaker, settings);
  const tunable = !playsOnHeadphones(settings);
  const patch = (fields: MessageInitShape<typeof OutputSchema>): Patch => ({
    outputs: [{ ...fields, channel }],
  });
  return (
    <>
      <div class="row even">
        {tunable && <NoiseButton channel={channel} />}
        <Silencer kind="Solo" channel={channel} settings={settings} />
        <Silencer kind="Mute" channel={channel} settings={settings} />
        {tunable && (
          <button
            aria-pressed={output?.invert ?? false}
            onClick={() => void set(`Invert ${channel}`, patch({ invert: !output?.invert }))}
          >
            Invert
          </button>
        )}
      </div>
      {[NOISE, `Solo ${channel}`, `Mute ${channel}`, `Invert ${channel}`].map((id) => (
        <Remark key={id} id={id} />
      ))}
      {speaker.invert && (
        <p class="hint">The layout reverses its polarity{!totals.inverted && ", and Invert undoes that"}.</p>
      )}
      {tunable ? (
        <>
          <Slider
            label="Trim"
            help={totalText(totals.trimsDb, decibels)}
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
            help={totalText(totals.delaysMs, milliseconds)}
            id={`Delay ${channel}`}
            value={output?.delayMs}
            {...limits(OutputSchema.field.delayMs)}
            step={0.1}
            curve={4}
            unit="milliseconds"
            format={milliseconds}
            patch={(delayMs) => patch({ delayMs })}
          />
        </>
      ) : (
        <p class="hint">Headphones take no trim, delay, equaliser or test noise.</p>
      )}
    </>
  );
}

export function SpeakerPanel({
  onStep,
  ...props
}: PanelProps & { onStep: (by: number) => void }): JSX.Element {
  const steps = (
    <div class="row">
      <button aria-label="Previous loudspeaker" onClick={() => onStep(-1)}>
        ‹
      </button>
      <button aria-label="Next loudspeaker" onClick={() => onStep(1)}>
        ›
      </button>
    </div>
  );
  return (
    <Card title={`Loudspeaker ${speakerName(props.speaker)}`} aside={steps}>
      <p class="hint whereabouts">{placeOf(props.speaker)}</p>
      <Controls key={props.speaker.channel} {...props} />
    </Card>
  );
}
