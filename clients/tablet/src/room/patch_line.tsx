import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Remark } from "../controls/parts";
import { edit } from "../state/edits";
import { BUSES, patching, unpatching, type Bus, type Line } from "./patching";

/** No port's name, since it has no colon. */
const TYPE_A_NAME = "other";

interface PortChoiceProps {
  label: string;
  /** Empty for none. */
  port: string;
  missing: boolean;
  offered: readonly string[];
  onChange: (port: string) => void;
}

function PortChoice({ label, port, missing, offered, onChange }: PortChoiceProps): JSX.Element {
  const [typing, setTyping] = useState(false);
  if (typing) {
    const take = (name: string): void => {
      setTyping(false);
      if (name) onChange(name);
    };
    return (
      <input
        aria-label={`${label}: name`}
        placeholder="client:port"
        autocapitalize="off"
        ref={(box) => box?.focus()}
        onBlur={(event) => take(event.currentTarget.value.trim())}
        onKeyDown={(event) => event.key === "Enter" && event.currentTarget.blur()}
      />
    );
  }
  const names = port === "" || offered.includes(port) ? offered : [port, ...offered];
  return (
    <select
      aria-label={label}
      class={missing ? "fault" : port ? "" : "unused"}
      value={port}
      onChange={({ currentTarget: { value } }) => (value === TYPE_A_NAME ? setTyping(true) : onChange(value))}
    >
      <option value="">Not connected</option>
      {names.map((name) => (
        <option key={name} value={name}>
          {name}
        </option>
      ))}
      <option value={TYPE_A_NAME}>Type a name…</option>
    </select>
  );
}

interface LineProps {
  bus: Bus;
  line: Line;
  /** What the channel carries, such as its loudspeaker's name. */
  use?: string;
  /** The bus's other channels that have one of its ports too. */
  sharedWith: readonly number[];
  offered: readonly string[];
}

export function PatchLine({ bus, line, use, sharedWith, offered }: LineProps): JSX.Element {
  const { channel, ports, missing, patched, exists } = line;
  const name = `${BUSES[bus].prefix}${channel}`;
  const [adding, setAdding] = useState(false);
  const slots = adding || ports.length === 0 ? [...ports, ""] : ports;
  const choose = (slot: number, port: string): void => {
    setAdding(false);
    const next = slots.map((each, at) => (at === slot ? port : each)).filter(Boolean);
    void edit(name, patching(bus, [{ channel, ports: next }]));
  };
  return (
    <div class="patch-line" role="group" aria-label={name}>
      <span class="name">
        {name}
        <small>{use}</small>
      </span>
      <div class="field">
        {slots.map((port, slot) => (
          <PortChoice
            key={slot}
            label={`${name}: port ${slot + 1}`}
            port={port}
            missing={missing.includes(port)}
            offered={offered}
            onChange={(chosen) => choose(slot, chosen)}
          />
        ))}
      </div>
      <button
        aria-label={`${name}: Add a port`}
        disabled={slots.includes("")}
        onClick={() => setAdding(true)}
      >
        +
      </button>
      <button
        aria-label={`${name}: Reset`}
        disabled={!patched}
        onClick={() => void edit(name, unpatching(bus, channel))}
      >
        Reset
      </button>
      {missing.length > 0 && <p class="hint fault">Missing in JACK: {missing.join(", ")}</p>}
      {!exists && <p class="hint">sectord has no such port now, so this entry waits.</p>}
      {sharedWith.length > 0 && (
        <p class="hint caution">Shares a port with channel {sharedWith.join(", ")}</p>
      )}
      <Remark id={name} />
    </div>
  );
}
