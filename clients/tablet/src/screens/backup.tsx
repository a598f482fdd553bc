import type { JSX } from "preact";
import { FileButton } from "../controls/file_button";
import { Card, Remark } from "../controls/parts";
import { counted } from "../format";
import { confirmChange } from "../state/changes";
import { daemon } from "../state/client";
import { attempt, setRemark } from "../state/edits";
import { download } from "../state/files";

const KEY = "Backup";
const LARGEST_FILE_BYTES = 2 << 20;

async function backUp(): Promise<void> {
  const answer = await attempt(KEY, (options) => daemon.backUpShow({}, options));
  if (!answer) return;
  setRemark(KEY, answer.warnings.join("\n"), "caution");
  download(`sectord-show-${new Date().toISOString().slice(0, 10)}.json`, answer.text);
}

async function restore(file: File): Promise<void> {
  if (file.size > LARGEST_FILE_BYTES)
    return setRemark(KEY, `${file.name} is over 2 MiB, which is more than sectord takes.`);
  await confirmChange({
    key: KEY,
    title: `Restore ${file.name}`,
    action: "Restore",
    call: async (guard, options) =>
      daemon.restoreShow({ content: new Uint8Array(await file.arrayBuffer()), ...guard }, options),
    note: ({ scenes, rooms, presets }) =>
      `Its settings will play. It holds ${counted(scenes, "scene")}, ${counted(rooms, "room")} and ` +
      `${counted(presets, "preset")}, which are added to yours.`,
  });
}

export function Backup(): JSX.Element {
  return (
    <Card title={KEY} help="One file with the settings, scenes, rooms and presets.">
      <div class="row even">
        <button onClick={() => void backUp()}>Download</button>
        <FileButton label="Restore" name="Show file" onFile={(file) => void restore(file)} />
      </div>
      <Remark id={KEY} />
    </Card>
  );
}
