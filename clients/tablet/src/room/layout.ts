import { computed } from "@preact/signals";
import type { BuiltinLayout, Layout, Settings, Speaker } from "api/settings";
import { builtinLayouts, settings } from "../state/link";

/** The everyday name where there is one: 22.2 for 9+10+3. */
export const layoutName = (builtin: BuiltinLayout): string =>
  builtin.aliases[0] ?? builtin.layout?.name ?? "";

export const builtinNamed = (name?: string): BuiltinLayout | undefined =>
  builtinLayouts.value.find((each) => each.layout?.name === name || each.aliases.includes(name ?? ""));

export const layoutOf = (chosen?: Settings): Layout | undefined =>
  chosen?.layout === "custom" ? chosen.customLayout : builtinNamed(chosen?.layout)?.layout;

export const playingLayout = computed(() => layoutOf(settings.value));

export const speakerName = (speaker: Speaker): string => speaker.name || String(speaker.channel ?? "");

/** Whether a mute, or a solo elsewhere, silences the channel. */
export function isSilenced(channel?: number): boolean {
  const speakers = playingLayout.value?.speakers ?? [];
  const outputs = (settings.value?.outputs ?? []).filter((each) =>
    speakers.some((one) => one.channel === each.channel),
  );
  const own = outputs.find((each) => each.channel === channel);
  return own?.mute === true || (!own?.solo && outputs.some((each) => each.solo));
}
