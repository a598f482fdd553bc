import type { Layout } from "api/settings";
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Card, Remark, TwoTaps, Warnings } from "../controls/parts";
import { Sphere } from "../map/sphere";
import { daemon } from "../state/client";
import { draft, isOvertaken, type Draft } from "./draft";
import { attempt, setRemark, type Patch } from "../state/edits";
import { link, takeSettings } from "../state/link";
import { SpeakerTable, typingMistake } from "./speaker_table";

const PREVIEW = "Preview";
const OVERTAKEN = "Someone else has changed the layout meanwhile. Applying this one undoes that.";

const patchFor = ({ layout, builtin }: Draft): Patch =>
  builtin ? { layout: builtin } : { layout: "custom", customLayout: layout };

export function LayoutPreview({ draft: present }: { draft: Draft }): JSX.Element {
  const [checked, setChecked] = useState<{ draft: Draft; warnings: string[] }>();
  const [focused, setFocused] = useState<number>();
  const top = useRef<HTMLDivElement>(null);
  useEffect(() => top.current?.scrollIntoView(), []);
  const linked = link.value === "live";
  useEffect(() => {
    const check = async (): Promise<void> => {
      const mistake = typingMistake(present.layout.speakers);
      if (mistake) return setRemark(PREVIEW, mistake);
      const answer = await attempt(PREVIEW, (options) =>
        daemon.updateSettings({ settings: patchFor(present), dryRun: true }, options),
      );
      if (answer && draft.value === present) setChecked({ draft: present, warnings: answer.warnings });
    };
    const timer = setTimeout(() => linked && void check(), 250);
    return () => clearTimeout(timer);
  }, [present, linked]);

  const apply = async (): Promise<void> => {
    const answer = await attempt(PREVIEW, (options) =>
      daemon.updateSettings({ settings: patchFor(present) }, options),
    );
    if (!answer) return;
    takeSettings(answer);
    draft.value = undefined;
  };
  const { layout, builtin } = present;
  const change = (fields: Partial<Layout>): void => {
    draft.value = {
      replaces: present.replaces,
      layout: { ...layout, ...(builtin && { name: `${builtin} edited`, description: undefined }), ...fields },
    };
  };
  const ready = checked?.draft === present;
  const overtaken = isOvertaken(present);
  const warnings = [
    ...(overtaken ? [OVERTAKEN] : []),
    ...(present.notes ?? []),
    ...(ready ? checked.warnings : []),
  ];
  return (
    <div class="columns editor" ref={top}>
      <div class="pinned">
        <Card title={PREVIEW} aside={<span class="hint">Not playing yet</span>}>
          <input
            aria-label="Name of the layout"
            value={builtin ?? layout.name ?? ""}
            onInput={(event) => change({ name: event.currentTarget.value })}
          />
          <Sphere label="The layout in preview" speakers={layout.speakers} selected={focused} />
          <Warnings texts={[...new Set(warnings)]} />
          <Remark id={PREVIEW} />
          <div class="row even">
            <button onClick={() => (draft.value = undefined)}>Discard</button>
            {overtaken ? (
              <TwoTaps
                label="Apply"
                confirm="Replace theirs?"
                disabled={!ready}
                onConfirm={() => void apply()}
              />
            ) : (
              <button class="primary" disabled={!ready} onClick={() => void apply()}>
                Apply
              </button>
            )}
          </div>
        </Card>
      </div>
      <div>
        <Card
          title={`${layout.speakers.length} loudspeakers`}
          aside={<span class="hint">Azimuth is positive to the left</span>}
        >
          <SpeakerTable
            speakers={layout.speakers}
            onFocus={setFocused}
            onChange={(speakers) => change({ speakers })}
          />
        </Card>
      </div>
    </div>
  );
}
