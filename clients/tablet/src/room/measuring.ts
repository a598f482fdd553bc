// A measurement that this device has started. It goes on while other screens are shown, and ends with the link.

import { signal } from "@preact/signals";
import type { MeasuredSpeaker, MeasureResponse } from "api/measurement";
import { SpeakerSchema, type Speaker } from "api/settings";
import { create } from "@bufbuild/protobuf";
import { ask } from "../state/changes";
import { daemon, reasonOf } from "../state/client";
import { setRemark } from "../state/edits";
import { catchUp, connectionSignal } from "../state/link";

export const MEASURE = "Measure";
const LAST_CHANNEL = 256;

export const progress = signal<MeasureResponse | undefined>(undefined);

/** As in 1-8 or 1,2,5-8. Undefined if it is no such list. */
export function parseChannels(text: string): number[] | undefined {
  const channels: number[] = [];
  for (const item of text.split(/[\s,]+/).filter(Boolean)) {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(item) ?? [];
    const [from, to] = [Number(first), Number(last)];
    if (!(from >= 1 && from <= to && to <= LAST_CHANNEL)) return undefined;
    for (let channel = from; channel <= to; ++channel) channels.push(channel);
  }
  return channels;
}

const QUESTIONS = {
  room: ["Measure the room", "It replaces the last measurement."],
  position: ["Measure another position", "Move the microphone to another seat first."],
  verify: ["Verify the room", "Put the microphone where it stood first."],
} as const;

export async function measure(purpose: keyof typeof QUESTIONS, channels: number[] = []): Promise<void> {
  const [title, advice] = QUESTIONS[purpose];
  const note = `${advice} The programme fades out, and each loudspeaker plays sweeps for about 4 s. Keep the room quiet, and this page open.`;
  if (!(await ask({ title, action: "Start", note }))) return;
  const signal = connectionSignal();
  setRemark(MEASURE);
  try {
    for await (const news of daemon.measure({ purpose, channels }, { signal })) progress.value = news;
  } catch (failure) {
    setRemark(
      MEASURE,
      signal.aborted ? "The link was lost, and so the measurement has ended." : reasonOf(failure),
    );
  }
  await catchUp();
  progress.value = undefined;
}

/** Those that were found, as a plan draws them. */
export const asSpeakers = (measured: readonly MeasuredSpeaker[]): Speaker[] =>
  measured
    .filter(({ found }) => found)
    .map(({ channel, subwoofer, located, azimuthDeg, elevationDeg, distanceM }) =>
      create(SpeakerSchema, { channel, subwoofer, distanceM, ...(located && { azimuthDeg, elevationDeg }) }),
    );
