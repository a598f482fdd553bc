import type { JSX } from "preact";
import { confirmUpdate } from "../state/changes";
import { edit, type Patch } from "../state/edits";
import { Label, Remark } from "./parts";

interface ChoiceProps<T> {
  label: string;
  /** One line, for a label that is jargon. */
  help?: string;
  /** The operator is shown what will change, and asked first. */
  confirm?: boolean;
  /** The operator is asked only if the room would get much louder. */
  level?: boolean;
  value: T | undefined;
  options: readonly (readonly [T, string])[];
  patch: (value: T) => Patch;
}

export function Choice<T extends string | number>({
  label,
  help,
  confirm,
  level,
  value,
  options,
  patch,
}: ChoiceProps<T>): JSX.Element {
  const choose = (option: T, text: string): void => {
    const update = { settings: patch(option) };
    if (!confirm && !level) void edit(label, update);
    else if (option !== value) void confirmUpdate(label, `${label}: ${text}`, update, confirm);
  };
  return (
    <div class="field">
      <Label text={label} help={help} />
      <div class="segments" role="group" aria-label={label}>
        {options.map(([option, text]) => (
          <button key={option} aria-pressed={option === value} onClick={() => choose(option, text)}>
            {text}
          </button>
        ))}
      </div>
      <Remark id={label} />
    </div>
  );
}

/** A choice among more than fit side by side. */
export function Menu(props: {
  /** It is the id of its Remark too. */
  label: string;
  /** Shown in place of the label. */
  text?: string;
  help?: string;
  value: string | undefined;
  options: readonly (readonly [string, string])[];
  onChoose: (value: string, text: string) => void;
}): JSX.Element {
  const choose = (menu: HTMLSelectElement): void => {
    const chosen = props.options[menu.selectedIndex];
    menu.value = props.value ?? ""; // Until the daemon has taken it.
    if (chosen) props.onChoose(...chosen);
  };
  return (
    <div class="field">
      <Label text={props.text ?? props.label} help={props.help} />
      <select aria-label={props.label} value={props.value} onChange={(event) => choose(event.currentTarget)}>
        {props.options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
      <Remark id={props.label} />
    </div>
  );
}

/** A switch in a form. For a setting, take a Switch. */
export function Toggle(props: {
  label: string;
  help?: string;
  /** Shown in place of the label, as a warning. */
  caution?: string;
  on: boolean;
  onFlip: () => void;
}): JSX.Element {
  return (
    <button
      class={props.caution ? "switch caution" : "switch"}
      role="switch"
      aria-label={props.label}
      aria-checked={props.on}
      onClick={props.onFlip}
    >
      <Label text={props.caution ?? props.label} help={props.help} />
      <span class="lever" aria-hidden="true" />
    </button>
  );
}

/** One that would make the room much louder asks first. */
export function Switch(props: {
  label: string;
  help?: string;
  on?: boolean;
  /** Turning it off always asks. */
  guarded?: boolean;
  patch: (on: boolean) => Patch;
}): JSX.Element {
  const { label, on = false } = props;
  const update = { settings: props.patch(!on) };
  // A guard goes on without waiting for a dry run.
  const flip = (): void =>
    void (props.guarded && !on
      ? edit(label, update)
      : confirmUpdate(label, `${label}: ${on ? "off" : "on"}`, update, props.guarded));
  return (
    <div class="field">
      <Toggle label={label} help={props.help} on={on} onFlip={flip} />
      <Remark id={label} />
    </div>
  );
}
