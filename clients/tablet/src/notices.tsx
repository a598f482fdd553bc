import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { Remark, Warnings } from "./controls/parts";
import { daemon } from "./state/client";
import { MUTE, attempt } from "./state/edits";
import { playingLayout, speakerName } from "./room/layout";
import { readOnly, status } from "./state/link";

const KEY = "Stop noise";

const listed = signal(false);

function SoundingNoise(): JSX.Element | null {
  const speaker = playingLayout.value?.speakers.find((each) => each.channel === status.value?.noiseChannel);
  const measuring = status.value?.measuring;
  if (!speaker && !measuring) return null;
  return (
    <button
      class="armed"
      disabled={readOnly.value}
      onClick={() => void attempt(KEY, (options) => daemon.stopTestNoise({}, options))}
    >
      {speaker && !measuring ? `Stop noise on ${speakerName(speaker)}` : "Stop measuring"}
    </button>
  );
}

export function WarningCount(): JSX.Element {
  const count = status.value?.warnings.length ?? 0;
  return (
    <button
      class="count"
      aria-label={`Warnings: ${count}`}
      aria-expanded={listed.value}
      onClick={() => (listed.value = count > 0 && !listed.value)}
    >
      <small>Warnings</small>
      <b class={count > 0 ? "caution" : ""}>{count}</b>
    </button>
  );
}

/** They float, so that no control moves under a finger when one comes. */
export function Notices({ stale }: { stale: boolean }): JSX.Element {
  return (
    <div class="notices">
      {listed.value && !stale && <Warnings texts={status.value?.warnings ?? []} />}
      <Remark id={KEY} />
      {!stale && <SoundingNoise />}
      <Remark id="Master" />
      <Remark id={MUTE} />
    </div>
  );
}
