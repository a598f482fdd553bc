import type { EqBand, Settings } from "api/settings";
import { decibels } from "../format";
import { layoutOf, speakerName } from "../room/layout";

/** Enough to match the loudness of two presets. */
const HARMLESS_RISE_DB = 3;

const highestBoostDb = (parts: readonly Pick<EqBand, "gainDb">[]): number =>
  Math.max(0, ...parts.map((part) => part.gainDb ?? 0));

/** The most that the settings add on the way to a channel. */
function gainDb(settings: Settings, channel?: number): number {
  const speaker = layoutOf(settings)?.speakers.find((each) => each.channel === channel);
  const output = settings.outputs.find((each) => each.channel === channel);
  const bass = speaker?.subwoofer && settings.bassManagement?.enabled ? settings.bassManagement : undefined;
  return [
    settings.gainDb,
    speaker?.gainDb,
    output?.gainDb,
    bass?.subwooferGainDb,
    highestBoostDb([...(speaker?.eq ?? []), ...(output?.eq ?? [])]),
    highestBoostDb(settings.directionGains),
  ].reduce<number>((sum, part) => sum + (part ?? 0), 0);
}

/** How going from one to the other could make the room much louder, if it could. */
export function loudChange(from: Settings, to: Settings): string | undefined {
  const masterDb = (to.gainDb ?? 0) - (from.gainDb ?? 0);
  for (const speaker of layoutOf(to)?.speakers ?? []) {
    const riseDb = gainDb(to, speaker.channel) - gainDb(from, speaker.channel);
    if (riseDb <= HARMLESS_RISE_DB) continue;
    return masterDb > HARMLESS_RISE_DB
      ? `raise the master by ${decibels(masterDb)}`
      : `raise ${speakerName(speaker)} by ${decibels(riseDb)}`;
  }
  if (!from.limiter?.enabled) return undefined;
  if (!to.limiter?.enabled) return "turn the limiter off";
  const ceilingDb = (to.limiter.ceilingDb ?? 0) - (from.limiter.ceilingDb ?? 0);
  return ceilingDb > HARMLESS_RISE_DB ? `raise the limiter's ceiling by ${decibels(ceilingDb)}` : undefined;
}
