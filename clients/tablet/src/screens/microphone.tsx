import type { Settings } from "api/settings";
import { CapsuleState, type CapsuleHealth } from "api/status";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Switch } from "../controls/choices";
import { MeterBridge, peakText, reading } from "../controls/meter_bridge";
import { Card, HOT_DB, Remark, Warnings, useReveal } from "../controls/parts";
import { Slider } from "../controls/slider";
import { decibels } from "../format";
import { edit } from "../state/edits";
import { status } from "../state/link";
import { highestInput, highestOf, peaks } from "../state/peaks";
import { Encoder, Input, isAmbisonic } from "./input";

const FAULTS: Partial<Record<CapsuleState, string>> = {
  [CapsuleState.DEAD]: "Dead",
  [CapsuleState.MISMATCHED]: "Mismatch",
  [CapsuleState.INVERTED]: "Inverted",
};

const faultOf = (health?: CapsuleHealth): string | undefined =>
  health && (FAULTS[health.state] ?? (health.clipping ? "Clipping" : undefined));

function Reading({ channel }: { channel: number }): JSX.Element {
  return <span class="reading">{reading(peaks.inputs.value[channel - 1])}</span>;
}

function Levels(): JSX.Element {
  const channels = Array.from({ length: status.value?.inputChannels ?? 0 }, (_, index) => index + 1);
  const { db } = highestInput.value;
  return (
    <Card
      title="Input levels"
      class="inputs"
      help="Before any trim. Set the preamplifiers so that the loudest sound peaks near −12 dBFS."
    >
      <MeterBridge label="Input levels in dBFS" side="inputs" channels={channels} tickDb={6} />
      <div class="row">
        <span class={`grow ${db > HOT_DB ? "fault" : ""}`}>Highest peak: {peakText(highestInput.value)}</span>
        <button aria-label="Clear the highest peak" onClick={() => (highestInput.value = highestOf([]))}>
          Clear
        </button>
      </div>
    </Card>
  );
}

function Tiles({ selected, onPick }: { selected: number; onPick: (capsule: number) => void }): JSX.Element {
  const { inputChannels = 0, capsules = [], noSignal = false } = status.value ?? {};
  const tiles = Array.from({ length: inputChannels }, (_, index) => {
    const health = capsules[index];
    const fault = faultOf(health);
    const text = health?.excluded ? "Excluded" : (fault ?? (health?.state === CapsuleState.OK ? "OK" : "–"));
    return (
      <button
        key={index}
        class={`tile ${health?.excluded ? "silenced" : fault ? "faulty" : ""}`}
        aria-label={`Capsule ${index + 1}: ${text}`}
        aria-pressed={index + 1 === selected}
        disabled={!health}
        onClick={() => onPick(index + 1)}
      >
        <b>{index + 1}</b>
        <small>{text}</small>
        <Reading channel={index + 1} />
      </button>
    );
  });
  return (
    <>
      <Warnings texts={noSignal ? ["There is no signal from the microphone."] : []} />
      <div class="tiles capsules">{tiles}</div>
    </>
  );
}

function Capsule({ capsule, settings }: { capsule: number; settings: Settings }): JSX.Element | null {
  const health = status.value?.capsules[capsule - 1];
  if (!health) return null;
  const excluded = settings.excludedCapsules.includes(capsule);
  const toggle = (): void =>
    void edit(`Exclude ${capsule}`, (present) => {
      const others = present.excludedCapsules.filter((each) => each !== capsule);
      return {
        settings: { excludedCapsules: excluded ? others : [...others, capsule] },
        reset: ["excluded_capsules"],
      };
    });
  const withTrim = (trimDb: number, { capsuleTrimsDb: trims }: Settings): number[] =>
    Array.from({ length: Math.max(capsule, trims.length) }, (_, index) =>
      index + 1 === capsule ? trimDb : (trims[index] ?? 0),
    );
  const verdict =
    health.state === CapsuleState.UNKNOWN
      ? "There has been no sound to judge it by."
      : health.deviationDb < -100
        ? "It is silent."
        : `It is ${decibels(health.deviationDb)} against the others.`;
  return (
    <Card title={`Capsule ${capsule}`} aside={<span class="fault">{faultOf(health)}</span>}>
      <p class="hint">{verdict}</p>
      <Slider
        label="Trim"
        id={`Trim of capsule ${capsule}`}
        value={settings.capsuleTrimsDb[capsule - 1]}
        min={-6}
        max={6}
        step={0.1}
        level
        format={decibels}
        patch={(trimDb, present) => ({ capsuleTrimsDb: withTrim(trimDb, present) })}
      />
      <button aria-pressed={excluded} onClick={toggle}>
        Exclude
      </button>
      <Remark id={`Exclude ${capsule}`} />
    </Card>
  );
}

function Care({ settings }: { settings: Settings }): JSX.Element {
  return (
    <Card title="Capsule care">
      <Switch
        label="Exclude faulty capsules automatically"
        on={settings.autoExclude}
        patch={(autoExclude) => ({ autoExclude })}
      />
      <Switch
        label="Match capsule gains from the programme"
        help="Slowly, and by 3 dB at most."
        on={settings.learnCapsuleGains}
        patch={(learnCapsuleGains) => ({ learnCapsuleGains })}
      />
    </Card>
  );
}

export function Microphone({ settings }: { settings: Settings }): JSX.Element {
  const [capsule, setCapsule] = useState(1);
  const { panel, reveal } = useReveal();
  const pick = (number: number): void => {
    setCapsule(number);
    reveal();
  };
  return (
    <div class="columns lead">
      <div>
        <Levels />
        <Card
          title={isAmbisonic(settings) ? "Channels" : "Capsules"}
          aside={<span class="hint">Peaks in dBFS</span>}
        >
          <Tiles selected={capsule} onPick={pick} />
        </Card>
      </div>
      <div ref={panel}>
        <Capsule key={capsule} capsule={capsule} settings={settings} />
        <Input settings={settings} />
        {!isAmbisonic(settings) && (
          <>
            <Care settings={settings} />
            <Encoder settings={settings} />
          </>
        )}
      </div>
    </div>
  );
}
