// All that acts on a loudspeaker, added up as core/output/room.cpp does.

import type { EqBand, Output, Settings, Speaker } from "api/settings";
import { decimal } from "../format";
import { layoutOf } from "./layout";
import { furthestM } from "./positions";

const SOUND_SPEED_M_PER_S = 343;

export interface Part {
  /** Empty for what `outputs` sets. */
  cause: string;
  value: number;
}

export interface Totals {
  trimsDb: Part[];
  delaysMs: Part[];
  inverted: boolean;
  /** The layout's own, and then those of `outputs`. */
  bands: EqBand[];
}

export const milliseconds = (value: number): string => `${decimal(value, 2)} ms`;

export const sum = (parts: readonly Part[]): number => parts.reduce((total, { value }) => total + value, 0);

export const outputOf = ({ outputs }: Settings, channel?: number): Output | undefined =>
  outputs.find((each) => each.channel === channel);

/** Undefined while the loudspeakers keep their bass. */
export const crossoverHz = (settings: Settings): number | undefined =>
  settings.bassManagement?.enabled && layoutOf(settings)?.speakers.some(({ subwoofer }) => subwoofer)
    ? settings.bassManagement.crossoverHz
    : undefined;

const parts = (values: Record<string, number | undefined>): Part[] =>
  Object.entries(values).flatMap(([cause, value]) => (value ? [{ cause, value }] : []));

export function totalsOf(speaker: Speaker, settings: Settings): Totals {
  const output = outputOf(settings, speaker.channel);
  const furthest = furthestM(layoutOf(settings)?.speakers ?? []) ?? 1;
  const distance = settings.alignDistances ? (speaker.distanceM ?? furthest) : furthest;
  const takesBass = speaker.subwoofer && crossoverHz(settings) !== undefined;
  return {
    trimsDb: parts({
      alignment: 20 * Math.log10(distance / furthest),
      "the layout": speaker.gainDb,
      "the subwoofer gain": takesBass ? settings.bassManagement?.subwooferGainDb : 0,
      "": output?.gainDb,
    }),
    delaysMs: parts({
      alignment: (1000 * (furthest - distance)) / SOUND_SPEED_M_PER_S,
      "the layout": speaker.delayMs,
      "": output?.delayMs,
    }),
    inverted: !speaker.invert !== !output?.invert,
    bands: [...speaker.eq, ...(output?.eq ?? [])],
  };
}
