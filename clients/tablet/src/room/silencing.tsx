// Mutes and solos. Whatever lets a silent loudspeaker sound again takes two taps.

import type { Output, Settings } from "api/settings";
import type { JSX } from "preact";
import { Remark, TwoTaps, useSecondTap } from "../controls/parts";
import { set } from "../state/edits";
import { isSilenced, layoutOf, playingLayout } from "./layout";
import { outputOf } from "./totals";

const CLEAR_SOLO = "Clear solo";

type Entry = Pick<Output, "channel" | "mute" | "solo">;

/** How many silent loudspeakers would sound if the outputs took this change. */
function openedBy(change: Entry, settings: Settings): number {
  const others = settings.outputs.filter(({ channel }) => channel !== change.channel);
  const after = [...others, { ...outputOf(settings, change.channel), ...change }];
  return (playingLayout.value?.speakers ?? []).filter(
    ({ channel }) => isSilenced(channel, settings.outputs) && !isSilenced(channel, after),
  ).length;
}

interface SilencerProps {
  kind: "Mute" | "Solo";
  channel?: number;
  settings: Settings;
}

export function Silencer({ kind, channel, settings }: SilencerProps): JSX.Element {
  const field = kind === "Mute" ? "mute" : "solo";
  const on = outputOf(settings, channel)?.[field] ?? false;
  const change = { channel, [field]: !on };
  const flip = (): void => void set(`${kind} ${channel}`, { outputs: [change] });
  const { armed, tap } = useSecondTap(flip);
  const opened = openedBy(change, settings);
  const guarded = opened > 0 || (kind === "Mute" && on);
  const question = kind === "Mute" ? "Unmute?" : on ? "End solo?" : "Solo too?";
  return (
    <button class={armed && guarded ? "armed" : ""} aria-pressed={on} onClick={guarded ? tap : flip}>
      {armed && guarded ? question : kind}
    </button>
  );
}

export function ClearSolo({ settings }: { settings: Settings }): JSX.Element {
  const ended = settings.outputs.filter(({ solo }) => solo).map(({ channel }) => ({ channel, solo: false }));
  return (
    <>
      {ended.length > 0 && (
        <TwoTaps
          class="caution"
          label={CLEAR_SOLO}
          confirm="Let the others play?"
          onConfirm={() => void set(CLEAR_SOLO, { outputs: ended })}
        />
      )}
      <Remark id={CLEAR_SOLO} />
    </>
  );
}

/** For a confirmation: the daemon's figure of loudness leaves mutes and solos out. */
export function soloNote(before: Settings | undefined, after: Settings | undefined): string {
  const hasSolo = (settings?: Settings): boolean =>
    !!settings && !!layoutOf(settings)?.speakers.some(({ channel }) => outputOf(settings, channel)?.solo);
  return hasSolo(before) && !hasSolo(after)
    ? "This layout lacks the channel that is in solo, so all of its loudspeakers will play."
    : "";
}
