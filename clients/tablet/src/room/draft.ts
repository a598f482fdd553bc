// A layout on its way in: chosen, imported or edited, then checked by a dry run, and only then applied.

import { equals } from "@bufbuild/protobuf";
import { signal } from "@preact/signals";
import { LayoutSchema, type Layout } from "api/settings";
import { playingLayout } from "./layout";

export interface Draft {
  layout: Layout;
  /** Its built-in name, until it is edited. */
  builtin?: string;
  /** What the import had to say. */
  notes?: string[];
  /** The layout that played when the draft was begun. */
  replaces?: Layout;
}

export const draft = signal<Draft | undefined>(undefined);

export function beginDraft(start: Omit<Draft, "replaces">): void {
  draft.value = { ...start, replaces: playingLayout.value };
}

/** Whether another client has changed the layout since. */
export const isOvertaken = ({ replaces }: Draft): boolean =>
  !!replaces && !!playingLayout.value && !equals(LayoutSchema, replaces, playingLayout.value);
