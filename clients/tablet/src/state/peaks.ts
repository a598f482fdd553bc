// Peaks that stay long enough to be read.

import { signal, type ReadonlySignal } from "@preact/signals";
import { meters } from "./link";

const HOLD_MS = 2000;
export const SILENCE_DB = -200;

export type Side = "inputs" | "outputs";

export interface Peak {
  channel: number;
  db: number;
}

function heldPeaks(side: Side): ReadonlySignal<readonly number[]> {
  const shown = signal<readonly number[]>([]);
  let held: { db: number; sinceMs: number }[] = [];
  meters.subscribe((report) => {
    const now = Date.now();
    held = (report?.[side] ?? []).map(({ peakDb }, index) => {
      const before = held[index];
      return before && before.db > peakDb && now - before.sinceMs < HOLD_MS
        ? before
        : { db: peakDb, sinceMs: now };
    });
    shown.value = held.map(({ db }) => db);
  });
  return shown;
}

/** In dBFS, from the first channel on. */
export const peaks = { inputs: heldPeaks("inputs"), outputs: heldPeaks("outputs") };

export function highestOf(levelsDb: readonly number[]): Peak {
  const db = Math.max(SILENCE_DB, ...levelsDb);
  return { channel: levelsDb.indexOf(db) + 1, db };
}

/** Until it is cleared, so that one can walk to the stage and back. */
export const highestInput = signal(highestOf([]));
meters.subscribe((report) => {
  const peak = highestOf(report?.inputs.map(({ peakDb }) => peakDb) ?? []);
  if (peak.db > highestInput.peek().db) highestInput.value = peak;
});
