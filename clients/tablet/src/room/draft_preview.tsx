import type { Speaker } from "api/settings";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { MUCH_LOUDER_DB, confirmChange } from "../controls/confirm_change";
import { Card, Remark, TwoTaps, Warnings } from "../controls/parts";
import { daemon } from "../state/client";
import { attempt, remarks, setRemark, type Answer, type Patch } from "../state/edits";
import { link, settings } from "../state/link";
import { draft, editDraft, isOvertaken, setDraft, type Draft } from "./draft";
import { LayoutView, ViewChoice } from "./layout_view";
import { hasCoordinates } from "./positions";
import { soloNote } from "./silencing";
import { typingMistake } from "./speaker_table";

const PREVIEW = "Preview";
const OVERTAKEN = "Someone else has changed the layout meanwhile. Applying this one undoes that.";
const TYPING_PAUSE_MS = 250;

function patchFor({ layout, builtin }: Draft): Patch {
  if (builtin) return { layout: builtin };
  // The daemon refuses a listener that no coordinates count from.
  const listener = layout.speakers.some(hasCoordinates) ? layout.listener : undefined;
  return { layout: "custom", customLayout: { ...layout, listener } };
}

/** The daemon names a loudspeaker by its key, and the table by its row. */
function nameRowsInRemark(): void {
  const text = remarks.peek().get(PREVIEW)?.text ?? "";
  setRemark(PREVIEW, text.replace(/^custom_layout\.speakers\[(\d+)\]\.?/, "Row $1 ").replace(" :", ":"));
}

/** The dry run of the draft as it is now; undefined until there is one, and if it was refused. */
function useTrial(present: Draft): Answer | undefined {
  const [checked, setChecked] = useState<{ layout: Draft["layout"]; trial: Answer }>();
  const { layout } = present;
  const linked = link.value === "live";
  useEffect(() => {
    const check = async (): Promise<void> => {
      const mistake = typingMistake(layout);
      if (mistake || layout.speakers.length === 0) return setRemark(PREVIEW, mistake);
      const trial = await attempt(PREVIEW, (options) =>
        daemon.updateSettings({ settings: patchFor(present), dryRun: true }, options),
      );
      if (!trial) nameRowsInRemark();
      else if (draft.value?.layout === layout) setChecked({ layout, trial });
    };
    const timer = setTimeout(() => linked && void check(), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [layout, linked]);
  return checked?.layout === layout ? checked.trial : undefined;
}

async function apply(present: Draft, trial?: Answer): Promise<void> {
  const note = (tried?: Answer): string =>
    [isOvertaken(present) && OVERTAKEN, soloNote(settings.peek(), tried?.settings)].filter(Boolean).join(" ");
  const applied = await confirmChange({
    key: PREVIEW,
    title: `Play the layout “${present.builtin ?? (present.layout.name || "custom")}”`,
    action: "Apply",
    askAboveDb: note(trial) ? undefined : MUCH_LOUDER_DB,
    note,
    call: (guard, options) => daemon.updateSettings({ settings: patchFor(present), ...guard }, options),
  });
  // What was typed meanwhile has not been applied.
  if (applied && draft.value?.layout === present.layout) setDraft(undefined);
}

interface PreviewProps {
  draft: Draft;
  /** The draft's, as the listener sees them. */
  speakers: readonly Speaker[];
  selected?: number;
  onPick: (index: number) => void;
}

export function DraftPreview({ draft: present, ...view }: PreviewProps): JSX.Element {
  const trial = useTrial(present);
  const { layout, builtin, notes = [], edited } = present;
  const warnings = [...(isOvertaken(present) ? [OVERTAKEN] : []), ...notes, ...(trial?.warnings ?? [])];
  const discard = (): void => setDraft(undefined);
  return (
    <Card title="Preview" aside={<ViewChoice />}>
      <div class="row even">
        {edited ? (
          <TwoTaps label="Discard" confirm="Discard?" onConfirm={discard} />
        ) : (
          <button onClick={discard}>Discard</button>
        )}
        <button class="primary" disabled={!trial} onClick={() => void apply(present, trial)}>
          Apply
        </button>
      </div>
      <LayoutView label="The layout in preview" {...view} />
      <Remark id={PREVIEW} />
      <div class="pair">
        <input
          aria-label="Name of the layout"
          placeholder="Name"
          value={builtin ?? layout.name ?? ""}
          onInput={(event) => editDraft({ name: event.currentTarget.value })}
        />
        <input
          aria-label="Description of the layout"
          placeholder="Description"
          value={layout.description ?? ""}
          onInput={(event) => editDraft({ description: event.currentTarget.value })}
        />
      </div>
      <Warnings texts={[...new Set(warnings)]} />
    </Card>
  );
}
