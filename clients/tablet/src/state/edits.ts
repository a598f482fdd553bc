// Calls that change something. Each control has a key, under which the daemon's remark is shown beside it.

import { create, type MessageInitShape } from "@bufbuild/protobuf";
import type { CallOptions } from "@connectrpc/connect";
import { signal } from "@preact/signals";
import type { UpdateSettingsRequestSchema, UpdateSettingsResponse } from "api/renderer";
import { SettingsSchema, type Settings } from "api/settings";
import { daemon, reasonOf } from "./client";
import { catchUp, connectionSignal, isFresh, settings, status, takeSettings } from "./link";
import { daemonUptimeS } from "./pace";
import { noteInstantChange, partWay } from "./sounding";

export type Patch = MessageInitShape<typeof SettingsSchema>;
export type Update = MessageInitShape<typeof UpdateSettingsRequestSchema>;
/** What every method that changes settings answers. */
export type Answer = Omit<UpdateSettingsResponse, "$typeName">;

const TIMEOUT_MS = 8000;
/** By the daemon's own clock. A request that the network holds up for longer is refused, unless it is a cut. */
const VALID_S = 5;

interface Remark {
  kind: "refusal" | "caution";
  text: string;
}

export const remarks = signal<ReadonlyMap<string, Remark>>(new Map());

/** Without text, it takes the key's remark away. */
export function setRemark(key: string, text = "", kind: Remark["kind"] = "refusal"): void {
  if ((remarks.value.get(key)?.text ?? "") === text) return;
  const next = new Map(remarks.value);
  if (text === "") next.delete(key);
  else next.set(key, { kind, text });
  remarks.value = next;
}

/** The status lists the lasting warnings, but not those about one change, such as trims that it reset. */
export function takeAnswer(key: string, answer: Answer, known: readonly string[]): void {
  takeSettings(answer);
  setRemark(key, answer.warnings.filter((warning) => !known.includes(warning)).join("\n"), "caution");
}

export const knownWarnings = (): readonly string[] => status.peek()?.warnings ?? [];

/** Makes one call, now or never. The result is undefined if it failed. */
export async function attempt<T>(
  key: string,
  call: (options: CallOptions) => Promise<T>,
): Promise<T | undefined> {
  const signal = connectionSignal();
  try {
    if (!isFresh()) throw new Error("Not sent: there is no link to sectord.");
    const headers = { "Sectord-Valid-Until": String(daemonUptimeS() + VALID_S) };
    const result = await call({ signal, timeoutMs: TIMEOUT_MS, headers });
    setRemark(key);
    return result;
  } catch (failure) {
    setRemark(key, signal.aborted ? "The link was lost. Check this value." : reasonOf(failure));
    return undefined;
  }
}

interface Line {
  /** It is made from the settings as they are when its turn comes. */
  next?: Intent;
  done: Promise<void>;
}

const lines = new Map<string, Line>();

/** Adds the lists that it changes as they were, so that the daemon can keep what others changed meanwhile. */
function withBase(update: Update, present: Settings): Update {
  const lists = SettingsSchema.fields.filter(
    ({ fieldKind, localName, name }) =>
      fieldKind === "list" &&
      !["outputs", "zotter_cut_on_hz"].includes(name) &&
      (localName in (update.settings ?? {}) || update.reset?.includes(name)),
  );
  if (lists.length === 0) return update;
  const seen = lists.map(({ localName }) => [localName, present[localName as keyof Settings]]);
  return { basedOn: create(SettingsSchema, Object.fromEntries(seen) as Patch), ...update } as Update;
}

export type Intent = Update | ((present: Settings) => Update);

/**
 * A list that is fading is edited as it sounds, so that its other items do not jump to the fade's end. The
 * daemon keeps the other spots and beams fading by itself.
 */
export function requestFor(intent: Intent, end: Settings): Update {
  if (typeof intent !== "function") return withBase(intent, end);
  const now = partWay(end, status.peek()?.fade?.sounding);
  return withBase(intent({ ...now, spots: end.spots, beams: end.beams }), end);
}

async function drain(key: string, line: Line): Promise<void> {
  const connection = connectionSignal();
  const known = knownWarnings();
  // What waited on a lost connection is never sent on the next.
  while (line.next && settings.value && connection === connectionSignal()) {
    const update = requestFor(line.next, settings.value);
    line.next = undefined;
    const answer = await attempt(key, (options) => daemon.updateSettings(update, options));
    if (!answer) continue;
    takeAnswer(key, answer, known);
    if (!noteInstantChange(answer.revision) && !line.next) await catchUp();
  }
}

/**
 * A key has one update under way and at most one waiting, the newest, so a drag cannot queue up rebuilds.
 * Resolves when none is left.
 */
export function edit(key: string, update: Intent): Promise<void> {
  const running = lines.get(key);
  const line = running ?? { done: Promise.resolve() };
  line.next = update;
  if (!running) {
    lines.set(key, line);
    line.done = drain(key, line).finally(() => lines.delete(key));
  }
  return line.done;
}

/** Updates that carry the same gesture are one step for Undo. */
export const newGesture = (): string => Math.random().toString(36).slice(2);

export const set = (key: string, patch: Patch): Promise<void> => edit(key, { settings: patch });

export const MUTE = "Master mute";

/** It goes out whatever the state of the link, and has no deadline. */
export async function mute(): Promise<void> {
  const unmuting = lines.get(MUTE);
  if (unmuting) {
    unmuting.next = undefined;
    void unmuting.done.then(mute); // Or that one might arrive last.
  }
  try {
    takeSettings(await daemon.updateSettings({ settings: { mute: true } }));
    setRemark(MUTE);
  } catch (failure) {
    setRemark(MUTE, `The mute may not have arrived: ${reasonOf(failure)}`);
  }
}
