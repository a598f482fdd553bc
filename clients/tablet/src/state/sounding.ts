// The settings as they sound. The daemon's settings show a fade's end from its start, and only the status tells
// how far it has come. So new settings count as sounding once a status has covered their revision.

import { clone } from "@bufbuild/protobuf";
import { reflect, type ReflectMessage } from "@bufbuild/protobuf/reflect";
import { signal } from "@preact/signals";
import { OutputSchema, SettingsSchema, type Settings } from "api/settings";
import type { GetStatusResponse } from "api/status";

export const sounding = signal<Settings | undefined>(undefined);

/** Oldest first. The first is the one that is shown. */
let known: { revision: bigint; settings: Settings }[] = [];
let shownRevision = -1n;
let fading = false;

function overlay(target: ReflectMessage, source: ReflectMessage): void {
  for (const field of source.fields.filter((each) => source.isSet(each))) {
    if (field.fieldKind === "message" && target.isSet(field)) overlay(target.get(field), source.get(field));
    else target.set(field, source.get(field));
  }
}

/** `end` with the numbers of a fade where they are. */
export function partWay(end: Settings, moving?: Settings): Settings {
  if (!moving) return end;
  const now = clone(SettingsSchema, end);
  overlay(reflect(SettingsSchema, now), reflect(SettingsSchema, { ...moving, outputs: [] }));
  for (const output of moving.outputs) {
    const own = now.outputs.find((each) => each.channel === output.channel);
    if (own) overlay(reflect(OutputSchema, own), reflect(OutputSchema, output));
    else now.outputs.push(output);
  }
  return now;
}

export function forgetRevisions(): void {
  known = [];
  shownRevision = -1n;
}

export function noteSettings(revision: bigint, settings: Settings): void {
  known.push({ revision, settings });
}

export function noteStatus({ revision, fade }: Pick<GetStatusResponse, "revision" | "fade">): void {
  const covered = known.filter((each) => each.revision <= revision).at(-1);
  if (!covered || revision < shownRevision) return;
  known = known.slice(known.indexOf(covered));
  shownRevision = revision;
  fading = fade !== undefined;
  sounding.value = partWay(covered.settings, fade?.sounding);
}

/** For this page's own update without a fade. False if only a status can tell what sounds now. */
export function noteInstantChange(revision: bigint): boolean {
  if (fading || revision > shownRevision + 1n) return false;
  noteStatus({ revision });
  return true;
}
