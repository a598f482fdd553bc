// The filters of core/output/equaliser.cpp: analogue second-order sections under the bilinear transform.

import type { EqBand } from "api/settings";

export type Band = Omit<EqBand, "$typeName">;

export const isPass = ({ type }: Band): boolean => type === "high_pass" || type === "low_pass";

/** (high s² + band s + low) / (s² + damping s + 1), where s is 1 at `warped`. */
type Section = [warped: number, damping: number, high: number, band: number, low: number];

const warp = (frequencyHz: number, sampleRate: number, most: number): number =>
  Math.tan(Math.PI * Math.min(frequencyHz / sampleRate, most));

function sectionOf({ type, frequencyHz = 1000, gainDb = 0, q = 0.707 }: Band, sampleRate: number): Section {
  const warped = warp(frequencyHz, sampleRate, 0.49);
  const damping = 1 / q;
  const root = 10 ** (gainDb / 40);
  switch (type) {
    case "low_shelf":
      return [warped / Math.sqrt(root), damping, 1, damping * root, root * root];
    case "high_shelf":
      return [warped * Math.sqrt(root), damping, root * root, damping * root, 1];
    case "high_pass":
      return [warped, damping, 1, 0, 0];
    case "low_pass":
      return [warped, damping, 0, 0, 1];
    default:
      return [warped, damping / root, 1, damping * root, 1];
  }
}

export function responseDb(bands: readonly Band[], frequencyHz: number, sampleRate: number): number {
  return bands.reduce((totalDb, each) => {
    const [warped, damping, high, band, low] = sectionOf(each, sampleRate);
    const w = warp(frequencyHz, sampleRate, 0.4999) / warped;
    return (
      totalDb + 20 * Math.log10(Math.hypot(low - high * w * w, band * w) / Math.hypot(1 - w * w, damping * w))
    );
  }, 0);
}

/** One side of a fourth-order Linkwitz-Riley crossover: two Butterworth sections. */
export function crossoverBands(frequencyHz: number, subwoofer = false): Band[] {
  const section = { type: subwoofer ? "low_pass" : "high_pass", frequencyHz, q: Math.SQRT1_2 };
  return [section, section];
}
