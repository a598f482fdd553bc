import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { confirmUpdate } from "../controls/confirm_change";
import { Card, Remark } from "../controls/parts";
import { Stepper } from "../controls/stepper";
import { BUSES, patching, runFrom, unpatching, type Bus, type Line } from "./patching";

const KEY = "Patch a run";

interface RunProps {
  bus: Bus;
  lines: readonly Line[];
  /** The last channel that carries sound. */
  lastUsed: number;
  offered: readonly string[];
}

export function PatchRun({ bus, lines, lastUsed, offered }: RunProps): JSX.Element {
  const [from, setFrom] = useState(1);
  const [chosenTo, setTo] = useState<number>();
  const [chosenFirst, setFirst] = useState<string>();
  const [to, first] = [chosenTo ?? lastUsed, chosenFirst ?? offered[0] ?? ""];
  const wanted = Math.max(0, to - from + 1);
  const run = runFrom(first, offered)
    .slice(0, wanted)
    .map((port, index) => ({ channel: from + index, ports: [port] }));
  const { prefix, title } = BUSES[bus];
  const ends = run.filter((_, index) => index === 0 || index === run.length - 1);
  const patch = (): void => {
    // Connections that it would replace are worth a question.
    const replaces = run.some(({ channel, ports }) =>
      lines.some((line) => line.channel === channel && line.ports.some((port) => port !== ports[0])),
    );
    void confirmUpdate(
      KEY,
      `Patch ${prefix}${from} to ${prefix}${from + run.length - 1} anew`,
      patching(bus, run),
      replaces,
    );
  };
  const channel = (label: string, value: number, onChange: (value: number) => void): JSX.Element => (
    <div class="label">
      <span class="name">{label}</span>
      <Stepper
        label={label}
        unit="count"
        value={value}
        min={1}
        max={lines.at(-1)?.channel ?? 1}
        step={1}
        onChange={onChange}
      />
    </div>
  );
  return (
    <Card title={KEY}>
      {channel("First channel", from, setFrom)}
      {channel("Last channel", to, setTo)}
      <label class="label">
        <span class="name">First port</span>
        <select
          aria-label="First port"
          value={first}
          onChange={(event) => setFirst(event.currentTarget.value)}
        >
          {offered.map((name) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </select>
      </label>
      <p class="hint two-lines">
        {ends.map((end) => `${prefix}${end.channel} – ${end.ports[0]}`).join(" … ")}
      </p>
      <div class="row even">
        <button
          disabled={!lines.some(({ patched }) => patched)}
          onClick={() =>
            void confirmUpdate(KEY, `${title}: return to the config's patch`, unpatching(bus), true)
          }
        >
          Reset all
        </button>
        <button class="primary" disabled={run.length === 0} onClick={patch}>
          Patch in order
        </button>
      </div>
      {run.length < wanted && (
        <p class="hint caution">
          There are ports for only {run.length} of these {wanted} channels.
        </p>
      )}
      <Remark id={KEY} />
    </Card>
  );
}
