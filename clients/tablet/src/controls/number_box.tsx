import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";

/** What may follow a number, and the factor that it stands for. */
const UNITS = {
  count: {},
  number: {},
  percent: { "": 0.01, "%": 0.01 },
  seconds: { s: 1, ms: 0.001, min: 60 },
  degrees: { "°": 1, deg: 1 },
  metres: { m: 1, cm: 0.01, mm: 0.001, ft: 0.3048 },
  decibels: { db: 1, dbfs: 1 },
  milliseconds: { ms: 1 },
  hertz: { hz: 1, k: 1000, khz: 1000 },
} satisfies Record<string, Record<string, number>>;

export type Unit = keyof typeof UNITS;

/** Undefined for no text, and NaN for text that is no such number. Takes a decimal comma too. */
export function parseNumber(text: string, unit: Unit): number | undefined {
  const plain = text.trim().toLowerCase().replace(",", ".").replace("−", "-");
  if (plain === "") return undefined;
  const [, digits, suffix = ""] = /^([-+]?[\d.]+)\s*(.*)$/.exec(plain) ?? [];
  const factors = new Map<string, number>([["", 1], ...Object.entries<number>(UNITS[unit])]);
  const value = Number((Number(digits) * (factors.get(suffix) ?? NaN)).toPrecision(12));
  return unit !== "count" || /^\d{1,9}$/.test(String(value)) ? value : NaN;
}

interface NumberBoxProps {
  label: string;
  unit: Unit;
  value?: number;
  /** How the value reads while the box is not in use. */
  format?: (value: number) => string;
  /** At each key. A tap on a button does not leave the box on an iPad, so a form cannot wait for that. */
  onInput?: (value?: number) => void;
  /** When the box is left, or on Enter. Escape leaves it without. */
  onCommit?: (value?: number) => void;
}

export function NumberBox({ label, unit, value, format, onInput, onCommit }: NumberBoxProps): JSX.Element {
  // News from the daemon must not wipe what is being typed.
  const [typed, setTyped] = useState("?");
  const [editing, setEditing] = useState(false);
  const [heldText, setHeldText] = useState<string>();
  const cancelled = useRef(false);
  const raw = editing || Number.isNaN(value);
  const plain = (number: number): string =>
    String(Number((unit === "percent" ? 100 * number : number).toFixed(2)));
  const resting = value === undefined || raw ? "" : (format ?? plain)(value);
  const type = (next: string): void => {
    setTyped(next);
    setEditing(true);
    onInput?.(parseNumber(next, unit));
  };
  const enter = ({ currentTarget: box }: JSX.TargetedFocusEvent<HTMLInputElement>): void => {
    // Selected, so that typing replaces it. A fade must not move it meanwhile.
    if (value !== undefined && !raw) setHeldText((box.value = plain(value)));
    box.select();
  };
  const leave = ({ currentTarget: box }: JSX.TargetedFocusEvent<HTMLInputElement>): void => {
    if (editing && !cancelled.current) onCommit?.(parseNumber(box.value, unit));
    cancelled.current = false;
    setEditing(false);
    setHeldText(undefined);
  };
  const press = (event: JSX.TargetedKeyboardEvent<HTMLInputElement>): void => {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    event.preventDefault();
    cancelled.current = event.key === "Escape";
    event.currentTarget.blur();
  };
  return (
    <input
      class="number"
      aria-label={label}
      aria-invalid={raw && Number.isNaN(parseNumber(typed, unit))}
      autocomplete="off"
      enterkeyhint="done"
      value={raw ? typed : (heldText ?? resting)}
      onFocus={enter}
      onInput={(event) => type(event.currentTarget.value)}
      onBlur={leave}
      onKeyDown={press}
    />
  );
}
