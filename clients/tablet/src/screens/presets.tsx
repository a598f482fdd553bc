import type { CallOptions } from "@connectrpc/connect";
import { signal } from "@preact/signals";
import type { Preset } from "api/presets";
import type { Settings } from "api/settings";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { confirmChange } from "../controls/confirm_change";
import { Card, Remark, TwoTaps } from "../controls/parts";
import { daemon } from "../state/client";
import { attempt } from "../state/edits";
import { connectionSignal } from "../state/link";
import { store, stored } from "../state/storage";

const KEY = "Presets";
/** No stream tells of presets that another tablet saves. */
const REFRESH_MS = 3000;

const presets = signal<Preset[]>([]);
const compared = signal({ A: stored("preset-A"), B: stored("preset-B") });

function refresh(): void {
  daemon.listPresets({}, { signal: connectionSignal() }).then(
    (answer) => (presets.value = answer.presets),
    () => undefined, // The banner tells of a lost link.
  );
}

const change = <T,>(call: (options: CallOptions) => Promise<T>): Promise<T | undefined> =>
  attempt(KEY, call).finally(refresh);

function recall(name: string, askAboveDb?: number): void {
  void confirmChange({
    key: KEY,
    title: `Recall the preset “${name}”`,
    action: "Recall",
    askAboveDb,
    call: (guard, options) => daemon.recallPreset({ name, ...guard }, options),
  }).then(refresh);
}

function assign(slot: "A" | "B", name: string): void {
  compared.value = { ...compared.value, [slot]: name };
  store(`preset-${slot}`, name);
}

function Slot({ slot }: { slot: "A" | "B" }): JSX.Element {
  const preset = presets.value.find((each) => each.name === compared.value[slot]);
  return (
    <div class="row">
      <button
        class="slot"
        disabled={!preset}
        aria-pressed={preset?.active ?? false}
        aria-label={`Play ${slot}`}
        onClick={() => recall(compared.value[slot], 3)}
      >
        {slot}
      </button>
      <select
        aria-label={`Preset ${slot}`}
        value={preset?.name ?? ""}
        onChange={(event) => assign(slot, event.currentTarget.value)}
      >
        <option value="">None</option>
        {presets.value.map(({ name }) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Presets({ settings }: { settings: Settings }): JSX.Element {
  const [typed, setTyped] = useState("");
  useEffect(() => {
    const soon = setTimeout(refresh, 200);
    const regularly = setInterval(refresh, REFRESH_MS);
    return () => {
      clearTimeout(soon);
      clearInterval(regularly);
    };
  }, [settings]);
  const name = typed.trim();
  const save = (overwrite: boolean): void =>
    void change((options) => daemon.savePreset({ name, overwrite }, options)).then(
      (saved) => saved && setTyped(""),
    );
  return (
    <Card title={KEY}>
      {presets.value.map((preset) => (
        <div class="row" key={preset.name}>
          <span class={preset.active ? "grow active" : "grow"}>
            {preset.name}
            <small>
              {preset.problem ||
                (preset.active
                  ? "Playing"
                  : new Date(preset.savedAt).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }))}
            </small>
          </span>
          <button aria-label={`Recall ${preset.name}`} onClick={() => recall(preset.name)}>
            Recall
          </button>
          <TwoTaps
            label="Delete"
            confirm="Delete?"
            name={preset.name}
            onConfirm={() => void change((options) => daemon.deletePreset({ name: preset.name }, options))}
          />
        </div>
      ))}
      <div class="row">
        <input
          class="grow"
          aria-label="Name of the new preset"
          placeholder="Name"
          value={typed}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
        {presets.value.some((preset) => preset.name === name) ? (
          <TwoTaps label="Replace" confirm="Replace?" onConfirm={() => save(true)} />
        ) : (
          <button disabled={name === ""} onClick={() => save(false)}>
            Save
          </button>
        )}
      </div>
      <Remark id={KEY} />
      <span class="label">Compare</span>
      <div class="pair">
        <Slot slot="A" />
        <Slot slot="B" />
      </div>
    </Card>
  );
}
