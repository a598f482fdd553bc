// A layout on its way in: chosen, imported or edited, then checked by a dry run, and only then applied.
// The device keeps it meanwhile.

import { equals, fromJson, toJson, type JsonValue } from "@bufbuild/protobuf";
import { signal } from "@preact/signals";
import { LayoutSchema, type Layout } from "api/settings";
import { store, stored } from "../state/storage";
import { playingLayout } from "./layout";

const STORED = "draft";
const FORMAT_VERSION = 1;

export interface Draft {
  layout: Layout;
  /** Its built-in name, until it is edited. */
  builtin?: string;
  /** What the import had to say. */
  notes?: string[];
  /** The layout that played when the draft was begun. */
  replaces?: Layout;
  /** Discarding it would lose work. */
  edited?: boolean;
  /** Places are shown as x, y and z. */
  coordinates?: boolean;
}

type StoredDraft = Omit<Draft, "layout" | "replaces"> & {
  formatVersion: number;
  layout: JsonValue;
  replaces?: JsonValue;
};

function textOf({ layout, replaces, ...rest }: Draft): string {
  return JSON.stringify({
    ...rest,
    formatVersion: FORMAT_VERSION,
    layout: toJson(LayoutSchema, layout),
    replaces: replaces && toJson(LayoutSchema, replaces),
  } satisfies StoredDraft);
}

function restored(): Draft | undefined {
  try {
    const { formatVersion, layout, replaces, ...rest } = JSON.parse(stored(STORED)) as StoredDraft;
    if (formatVersion !== FORMAT_VERSION) return undefined;
    return {
      ...rest,
      layout: fromJson(LayoutSchema, layout),
      replaces: replaces ? fromJson(LayoutSchema, replaces) : undefined,
    };
  } catch {
    return undefined; // There is none, or it is damaged.
  }
}

export const draft = signal(restored());

export function setDraft(next?: Draft): void {
  draft.value = next;
  store(STORED, next ? textOf(next) : "");
}

export const beginDraft = (start: Omit<Draft, "replaces">): void =>
  setDraft({ ...start, replaces: playingLayout.value });

export function editDraft(fields: Partial<Layout>): void {
  if (!draft.value) return;
  const { layout, builtin, replaces, coordinates } = draft.value;
  const renamed = builtin && { name: `${builtin} edited`, description: undefined };
  setDraft({ replaces, coordinates, edited: true, layout: { ...layout, ...renamed, ...fields } });
}

/** Whether another client has changed the layout since. */
export const isOvertaken = ({ replaces }: Draft): boolean =>
  !!replaces && !!playingLayout.value && !equals(LayoutSchema, replaces, playingLayout.value);
