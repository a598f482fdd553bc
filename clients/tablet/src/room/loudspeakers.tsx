import { signal } from "@preact/signals";
import type { Settings, Speaker } from "api/settings";
import type { JSX } from "preact";
import { Card, Meter, useReveal } from "../controls/parts";
import { meters } from "../state/link";
import { isSilenced, playsOnHeadphones, playingLayout, speakerName } from "./layout";
import { LayoutView, ViewChoice } from "./layout_view";
import { TestNoise } from "./noise";
import { ClearSolo } from "./silencing";
import { SpeakerPanel } from "./speaker";
import { SpeakerEq } from "./speaker_eq";

const chosenChannel = signal<number | undefined>(undefined);

function OutputMeter({ speaker }: { speaker: Speaker }): JSX.Element {
  return <Meter peakDb={meters.value?.outputs[(speaker.channel ?? 0) - 1]?.peakDb} />;
}

export function Loudspeakers({ settings }: { settings: Settings }): JSX.Element {
  const { panel, reveal } = useReveal();
  const speakers = playingLayout.value?.speakers ?? [];
  const selected = Math.max(
    0,
    speakers.findIndex(({ channel }) => channel === chosenChannel.value),
  );
  const speaker = speakers[selected];
  const pick = (index: number): void => {
    chosenChannel.value = speakers.at(index % speakers.length)?.channel;
    reveal();
  };
  return (
    <div class="columns tuning">
      <div>
        <Card title="Loudspeakers" aside={<ViewChoice />}>
          <LayoutView
            label="The loudspeakers"
            speakers={speakers}
            playing
            selected={selected}
            onPick={pick}
          />
          <div class="tiles">
            {speakers.map((each, index) => (
              <button
                key={index}
                class={isSilenced(each.channel) ? "tile silenced" : "tile"}
                aria-label={`Channel ${each.channel}: ${speakerName(each)}`}
                aria-pressed={index === selected}
                onClick={() => pick(index)}
              >
                <small>
                  <b>{each.channel}</b> {speakerName(each) !== String(each.channel) && speakerName(each)}
                </small>
                <OutputMeter speaker={each} />
              </button>
            ))}
          </div>
          <ClearSolo settings={settings} />
        </Card>
        {!playsOnHeadphones(settings) && <TestNoise />}
      </div>
      <div ref={panel}>
        {speaker && (
          <SpeakerPanel speaker={speaker} settings={settings} onStep={(by) => pick(selected + by)} />
        )}
        {speaker && !playsOnHeadphones(settings) && (
          <SpeakerEq key={speaker.channel} speaker={speaker} settings={settings} />
        )}
      </div>
    </div>
  );
}
