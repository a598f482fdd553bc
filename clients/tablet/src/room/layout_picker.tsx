import type { Settings } from "api/settings";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { Card, Remark } from "../controls/parts";
import { daemon } from "../state/client";
import { beginDraft } from "./draft";
import { attempt, setRemark } from "../state/edits";
import { builtinNamed, layoutName, layoutOf } from "./layout";
import { builtinLayouts } from "../state/link";

const KEY = "Layout";
const LARGEST_FILE_BYTES = 1 << 20;

const isTuned = ({ outputs }: Settings): boolean =>
  outputs.some((output) => output.gainDb || output.delayMs || output.invert || output.eq.length > 0);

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
  const href = URL.createObjectURL(new Blob([answer.text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), {
    href,
    download: `${layout?.name || "layout"}.${ending}`,
  }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

export function LayoutPicker({ settings }: { settings: Settings }): JSX.Element {
  const files = useRef<HTMLInputElement>(null);
  const playing = builtinNamed(settings.layout);
  const playingName = playing ? layoutName(playing) : "custom";
  const preview = (name: string): void => {
    const builtin = builtinNamed(name);
    const layout = builtin ? builtin.layout : settings.customLayout;
    if (layout) beginDraft({ layout, builtin: builtin && name });
  };
  const takeFile = (input: HTMLInputElement): void => {
    if (input.files?.[0]) void importFile(input.files[0]);
    input.value = "";
  };
  return (
    <Card title={KEY}>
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
        <button onClick={() => files.current?.click()}>Import</button>
        <button onClick={() => void exportFile(settings, "yaml", "yaml")}>Export</button>
        <button aria-label="Export as IEM JSON" onClick={() => void exportFile(settings, "iem", "json")}>
          As IEM
        </button>
      </div>
      {isTuned(settings) && (
        <button onClick={() => void exportFile(settings, "yaml", "yaml", true)}>Export with tuning</button>
      )}
      <input
        ref={files}
        type="file"
        hidden
        aria-label="Layout file"
        onChange={(event) => takeFile(event.currentTarget)}
      />
      <Remark id={KEY} />
    </Card>
  );
}
