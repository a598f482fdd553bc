import { computed } from "@preact/signals";
import type { BuiltinLayout, Layout, Output, Settings, Speaker } from "api/settings";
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

export const playsOnHeadphones = ({ layout }: Settings): boolean => builtinNamed(layout)?.headphones ?? false;

/** Whether a mute, or a solo elsewhere, silences the channel. */
export function isSilenced(
  channel?: number,
  entries: readonly Pick<Output, "channel" | "mute" | "solo">[] = settings.value?.outputs ?? [],
): boolean {
  const speakers = playingLayout.value?.speakers ?? [];
  const outputs = entries.filter((each) => speakers.some((one) => one.channel === each.channel));
  const own = outputs.find((each) => each.channel === channel);
  return own?.mute === true || (!own?.solo && outputs.some((each) => each.solo));
}

export const isTuned = (output: Output): boolean =>
  !!(output.gainDb || output.delayMs || output.invert || output.eq.length > 0);
