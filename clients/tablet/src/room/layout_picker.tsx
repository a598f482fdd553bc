import { create } from "@bufbuild/protobuf";
import { LayoutSchema, type Settings } from "api/settings";
import type { JSX } from "preact";
import { FileButton } from "../controls/file_button";
import { Card, Remark } from "../controls/parts";
import { daemon } from "../state/client";
import { attempt, setRemark } from "../state/edits";
import { download } from "../state/files";
import { builtinLayouts } from "../state/link";
import { beginDraft } from "./draft";
import { builtinNamed, isTuned, layoutName, layoutOf } from "./layout";
import { LayoutView, ViewChoice } from "./layout_view";

const KEY = "Layout";
const LARGEST_FILE_BYTES = 1 << 20;

async function importFile(file: File): Promise<void> {
  if (file.size > LARGEST_FILE_BYTES)
    return setRemark(KEY, `${file.name} is over 1 MiB, and so no layout file.`);
  const answer = await attempt(KEY, async (options) =>
    daemon.importLayout({ name: file.name, content: new Uint8Array(await file.arrayBuffer()) }, options),
  );
  if (answer?.layout) beginDraft({ layout: answer.layout, notes: answer.warnings });
}

async function exportFile(
  settings: Settings,
  format: string,
  ending: string,
  withTuning = false,
): Promise<void> {
  const layout = layoutOf(settings);
  const answer = await attempt(KEY, (options) =>
    daemon.exportLayout({ layout, format, withTuning }, options),
  );
  if (!answer) return;
  setRemark(KEY, answer.warnings.join("\n"), "caution");
  download(`${layout?.name || "layout"}.${ending}`, answer.text);
}

export function LayoutPicker({ settings }: { settings: Settings }): JSX.Element {
  const playing = builtinNamed(settings.layout);
  const playingName = playing ? layoutName(playing) : "custom";
  const preview = (name: string): void => {
    const builtin = builtinNamed(name);
    const layout = builtin ? builtin.layout : settings.customLayout;
    if (layout) beginDraft({ layout, builtin: builtin && name });
  };
  return (
    <Card title={KEY} aside={<ViewChoice />}>
      <select
        aria-label="Choose a layout"
        value={playingName}
        onChange={(event) => preview(event.currentTarget.value)}
      >
        {builtinLayouts.value.map(layoutName).map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
        {settings.customLayout && <option value="custom">{settings.customLayout.name || "Custom"}</option>}
      </select>
      <div class="row even">
        <button onClick={() => preview(playingName)}>Edit</button>
        <button onClick={() => beginDraft({ layout: create(LayoutSchema) })}>New</button>
        <FileButton label="Import" name="Layout file" onFile={(file) => void importFile(file)} />
      </div>
      <div class="row wrapping">
        <button onClick={() => void exportFile(settings, "yaml", "yaml")}>Export</button>
        <button aria-label="Export as IEM JSON" onClick={() => void exportFile(settings, "iem", "json")}>
          As IEM
        </button>
        {settings.outputs.some(isTuned) && (
          <button
            aria-label="Export with tuning"
            onClick={() => void exportFile(settings, "yaml", "yaml", true)}
          >
            With tuning
          </button>
        )}
      </div>
      <Remark id={KEY} />
      <LayoutView label="The layout that plays" speakers={layoutOf(settings)?.speakers ?? []} />
    </Card>
  );
}
