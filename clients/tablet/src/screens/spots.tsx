import type { Beam, Settings, Spot } from "api/settings";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Choice, Switch } from "../controls/choices";
import { Remark } from "../controls/parts";
import { Slider } from "../controls/slider";
import { decimal, hertz } from "../format";
import { daemon } from "../state/client";
import { attempt, knownWarnings, takeAnswer } from "../state/edits";
import { AimedList, type Change } from "./aimed_list";

const ALIGN = "Align";
const ALIGNING_MS = 30000;

function SpotControls(props: {
  spot: Spot;
  change: Change<Spot>;
  place: number;
  settings: Settings;
}): JSX.Element {
  const { spot, change, settings } = props;
  const [listening, setListening] = useState(false);
  const align = async (): Promise<void> => {
    setListening(true);
    const answer = await attempt(ALIGN, (options) =>
      daemon.alignSpot({ spot: props.place }, { ...options, timeoutMs: ALIGNING_MS }),
    );
    if (answer) takeAnswer(ALIGN, answer, knownWarnings());
    setListening(false);
  };
  return (
    <>
      <button class="primary" disabled={listening} onClick={() => void align()}>
        {listening ? "Listening…" : "Find its direction and delay"}
      </button>
      <Remark id={ALIGN} />
      <Slider
        label="Delay"
        help="The way from its source to the microphone."
        value={spot.delayMs}
        min={0}
        max={300}
        step={0.1}
        curve={2}
        unit="milliseconds"
        format={(value) => `${decimal(value, 2)} ms`}
        patch={(delayMs, present) => change({ delayMs }, present)}
      />
      <Slider
        label="Width"
        value={spot.widthDeg}
        min={0}
        max={360}
        step={5}
        unit="degrees"
        format={(value) => `${decimal(value)}°`}
        patch={(widthDeg, present) => change({ widthDeg }, present)}
      />
      <Slider
        label="High-pass"
        value={spot.highPassHz}
        min={0}
        max={2000}
        step={10}
        curve={2.5}
        unit="hertz"
        format={(value) => (value > 0 ? hertz(value) : "Off")}
        patch={(highPassHz, present) => change({ highPassHz }, present)}
      />
      <Switch label="Invert" on={spot.invert} patch={(invert) => change({ invert }, settings)} />
      <Switch label="Follow its source" on={spot.follow} patch={(follow) => change({ follow }, settings)} />
    </>
  );
}

export function Spots({ settings }: { settings: Settings }): JSX.Element {
  return (
    <div class="columns">
      <div>
        <AimedList<Spot>
          title="Spots"
          help="Microphones near a source, mixed into the field. Connect them under Room, Patch."
          noun="spot"
          items={settings.spots}
          fresh={{ mute: true, gainDb: -12 }}
          more={(spot, change, place) => <SpotControls {...{ spot, change, place, settings }} />}
        />
      </div>
      <div>
        <AimedList<Beam>
          title="Beams"
          help="Mono outputs for a desk, a stream or captions. The master and its mute do not act on them."
          noun="beam"
          items={settings.beams}
          fresh={{}}
          more={(beam, change) => (
            <Choice
              label="Follows"
              value={beam.follow}
              options={[
                ["off", "Nothing"],
                ["source", "Its source"],
                ["talker", "Whoever talks"],
              ]}
              patch={(follow) => change({ follow }, settings)}
            />
          )}
        />
      </div>
    </div>
  );
}
