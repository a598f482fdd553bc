import { signal } from "@preact/signals";
import type { Preset } from "api/presets";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Card, Label, Remark } from "../controls/parts";
import { SavedItem, changeList, discard, savedAtText } from "../controls/saved_item";
import { TextField } from "../controls/text_field";
import { confirmChange } from "../state/changes";
import { daemon } from "../state/client";
import { useListing } from "../state/lists";
import { store, stored } from "../state/storage";

const KEY = "Presets";
const NEW = "New preset";
/** Enough to match the loudness of two presets. */
const COMPARED_RISE_DB = 3;

const compared = signal({ A: stored("preset-A"), B: stored("preset-B") });

const described = (name: string): string => `the preset “${name}”`;

function recall(name: string, askAboveDb?: number): void {
  void confirmChange({
    key: KEY,
    title: `Recall ${described(name)}`,
    action: "Recall",
    askAboveDb,
    call: (guard, options) => daemon.recallPreset({ name, ...guard }, options),
  });
}

const replace = (key: string, name: string): Promise<boolean> =>
  discard(key, "Replace", described(name), (options) =>
    daemon.savePreset({ name, overwrite: true }, options),
  );

const remove = (name: string): Promise<boolean> =>
  discard(KEY, "Delete", described(name), (options) => daemon.deletePreset({ name }, options));

function assign(slot: "A" | "B", name: string): void {
  compared.value = { ...compared.value, [slot]: name };
  store(`preset-${slot}`, name);
}

function Slot({ slot, presets }: { slot: "A" | "B"; presets: readonly Preset[] }): JSX.Element {
  const preset = presets.find((each) => each.name === compared.value[slot]);
  return (
    <div class="row">
      <button
        class="slot"
        disabled={!preset}
        aria-pressed={preset?.active ?? false}
        aria-label={`Play ${slot}`}
        onClick={() => recall(compared.value[slot], COMPARED_RISE_DB)}
      >
        {slot}
      </button>
      <select
        aria-label={`Preset ${slot}`}
        value={preset?.name ?? ""}
        onChange={(event) => assign(slot, event.currentTarget.value)}
      >
        <option value="">None</option>
        {presets.map(({ name }) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Presets(): JSX.Element {
  const presets = useListing((options) => daemon.listPresets({}, options))?.presets ?? [];
  const [opened, setOpened] = useState<string>();
  const save = (name: string): Promise<boolean> =>
    presets.some((preset) => preset.name === name)
      ? replace(NEW, name)
      : changeList(NEW, (options) => daemon.savePreset({ name }, options));
  return (
    <Card title={KEY} help="A preset holds every setting, the room and the microphone too.">
      <ul class="saved-list">
        {presets.map(({ name, active, savedAt, problem }) => (
          <SavedItem
            key={name}
            name={name}
            details={active ? "Playing" : savedAtText(savedAt)}
            problem={problem}
            tone={active ? "present" : undefined}
            open={name === opened}
            onToggle={() => setOpened(name === opened ? undefined : name)}
            onRecall={() => recall(name)}
          >
            <p class="hint">Saved {savedAtText(savedAt)}. Replace stores the present settings in it.</p>
            <div class="row">
              <button class="danger" onClick={() => void remove(name)}>
                Delete
              </button>
              <button onClick={() => void replace(KEY, name)}>Replace</button>
            </div>
          </SavedItem>
        ))}
      </ul>
      <Remark id={KEY} />
      <TextField label={NEW} value="" placeholder="Name" action="Save" onSubmit={save} />
      <Label text="Compare" help="A and B recall on one tap." />
      <div class="pair">
        <Slot slot="A" presets={presets} />
        <Slot slot="B" presets={presets} />
      </div>
    </Card>
  );
}
