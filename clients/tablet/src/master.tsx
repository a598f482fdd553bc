import { JackState, type GetStatusResponse } from "api/status";
import type { JSX } from "preact";
import { TwoTaps } from "./controls/parts";
import { Slider } from "./controls/slider";
import { decibels, decimal } from "./format";
import { Notices, WarningCount } from "./notices";
import { MUTE, mute, set } from "./state/edits";
import { readOnly, settings, status } from "./state/link";
import { sounding } from "./state/sounding";

const JACK_STATES: Partial<Record<JackState, string>> = {
  [JackState.RUNNING]: "Running",
  [JackState.STALLED]: "Stalled",
};
const HIGH_LOAD_PERCENT = 70;

function source({ playback, recording, streamStopped }: GetStatusResponse): string {
  return (playback ? "Take" : streamStopped ? "None" : "Live") + (recording ? " ●" : "");
}

function Vitals(): JSX.Element | null {
  const now = status.value;
  if (!now) return null;
  const limiting = now.limiterReductionDb >= 0.05;
  const limiterOn = settings.value?.limiter?.enabled ?? true;
  const vitals = [
    ["JACK", JACK_STATES[now.jackState] ?? "Away", now.jackState === JackState.RUNNING ? "good" : "fault"],
    ["Source", source(now), now.streamStopped ? "fault" : now.playback || now.recording ? "caution" : ""],
    ["Load", `${decimal(now.dspLoadPercent)}%`, now.dspLoadPercent > HIGH_LOAD_PERCENT ? "caution" : ""],
    ["Xruns", String(now.xruns), now.xruns > 0 ? "caution" : ""],
    [
      "Limiter",
      limiting ? decibels(-now.limiterReductionDb) : limiterOn ? "Idle" : "Off",
      limiting || !limiterOn ? "caution" : "",
    ],
  ];
  return (
    <dl class="vitals">
      {vitals.map(([name, text, tone]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd class={tone}>{text}</dd>
        </div>
      ))}
    </dl>
  );
}

function Gain(): JSX.Element {
  return (
    <Slider
      label="Master"
      help={readOnly.value ? "Read-only" : undefined}
      value={sounding.value?.gainDb}
      min={-60}
      max={status.value?.maxGainDb ?? 0}
      step={0.5}
      level
      remarkElsewhere
      format={decibels}
      patch={(gainDb) => ({ gainDb })}
    />
  );
}

/** Muting takes one tap, and opening the room again two. A stale page cannot tell which is due. */
function Mute({ stale }: { stale: boolean }): JSX.Element {
  return settings.value?.mute && !stale ? (
    <TwoTaps
      class="mute muted"
      label="Muted"
      confirm="Unmute?"
      onConfirm={() => void set(MUTE, { mute: false })}
    />
  ) : (
    <button class="mute" aria-label="Mute all" onClick={() => void mute()}>
      Mute
    </button>
  );
}

/** What is in reach on every screen. */
export function Master({ stale }: { stale: boolean }): JSX.Element {
  return (
    <footer>
      <div class="state" inert={stale}>
        <Vitals />
        <WarningCount />
      </div>
      <fieldset disabled={readOnly.value}>
        <fieldset inert={stale}>
          <Gain />
        </fieldset>
        <Mute stale={stale} />
      </fieldset>
      <Notices stale={stale} />
    </footer>
  );
}
