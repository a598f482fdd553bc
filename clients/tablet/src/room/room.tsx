import { BassManagementSchema, type Settings, type Speaker } from "api/settings";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Switch } from "../controls/choices";
import { Card, Meter, Remark, useReveal } from "../controls/parts";
import { Slider } from "../controls/slider";
import { decibels, hertz } from "../format";
import { Sphere } from "../map/sphere";
import { draft } from "./draft";
import { set } from "../state/edits";
import { isSilenced, playingLayout, speakerName } from "./layout";
import { limits } from "../state/limits";
import { meters } from "../state/link";
import { LayoutPicker } from "./layout_picker";
import { LayoutPreview } from "./layout_preview";
import { NoiseButton, SpeakerPanel } from "./speaker";

function OutputMeter({ speaker }: { speaker: Speaker }): JSX.Element {
  return <Meter peakDb={meters.value?.outputs[(speaker.channel ?? 0) - 1]?.peakDb} />;
}

function Protection({
  settings: { bassManagement, limiter, alignDistances, howlDuck },
}: {
  settings: Settings;
}): JSX.Element {
  return (
    <Card title="Output">
      <Switch label="Align distances" on={alignDistances} patch={(on) => ({ alignDistances: on })} />
      <Switch
        label="Bass management"
        on={bassManagement?.enabled}
        patch={(enabled) => ({ bassManagement: { enabled } })}
      />
      {bassManagement?.enabled && (
        <Slider
          label="Crossover"
          value={bassManagement.crossoverHz}
          {...limits(BassManagementSchema.field.crossoverHz)}
          step={5}
          format={hertz}
          patch={(crossoverHz) => ({ bassManagement: { crossoverHz } })}
        />
      )}
      <Switch label="Limiter" on={limiter?.enabled} guarded patch={(enabled) => ({ limiter: { enabled } })} />
      <Slider
        label="Limiter ceiling"
        value={limiter?.ceilingDb}
        min={-30}
        max={0}
        step={0.5}
        level
        format={decibels}
        patch={(ceilingDb) => ({ limiter: { ceilingDb } })}
      />
      <Switch label="Lower the master on a howl" on={howlDuck} patch={(on) => ({ howlDuck: on })} />
    </Card>
  );
}

export function Room({ settings }: { settings: Settings }): JSX.Element {
  const [selected, setSelected] = useState(0);
  const { panel, reveal } = useReveal();
  const pick = (index: number): void => {
    setSelected(index);
    reveal();
  };
  if (draft.value) return <LayoutPreview draft={draft.value} />;
  const speakers = playingLayout.value?.speakers ?? [];
  const speaker = speakers[selected];
  const solos = settings.outputs.filter((output) => output.solo);
  const clearSolos = (): void =>
    void set("Walk", { outputs: solos.map(({ channel }) => ({ channel, solo: false })) });
  const actions = (
    <div class="row">
      {solos.length > 0 && (
        <button class="armed" onClick={clearSolos}>
          Clear solo
        </button>
      )}
      <NoiseButton />
    </div>
  );
  return (
    <div class="columns lead">
      <div>
        <Card title="Loudspeakers" aside={actions}>
          <Remark id="Walk" />
          <Sphere label="The loudspeakers" speakers={speakers} playing selected={selected} onPick={pick} />
          <div class="tiles">
            {speakers.map((each, index) => (
              <button
                key={index}
                class={isSilenced(each.channel) ? "tile silenced" : "tile"}
                aria-pressed={index === selected}
                onClick={() => pick(index)}
              >
                <small>{speakerName(each)}</small>
                <OutputMeter speaker={each} />
              </button>
            ))}
          </div>
        </Card>
      </div>
      <div ref={panel}>
        {speaker && <SpeakerPanel key={speaker.channel} speaker={speaker} settings={settings} />}
        <LayoutPicker settings={settings} />
        <Protection settings={settings} />
      </div>
    </div>
  );
}
