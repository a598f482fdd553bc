import type { JSX } from "preact";
import { confirmUpdate } from "../state/changes";
import { edit, type Patch } from "../state/edits";
import { Label, Remark, useSecondTap } from "./parts";

interface ChoiceProps<T> {
  label: string;
  /** One line, for a label that is jargon. */
  help?: string;
  /** The operator is shown what will change, and asked first. */
  confirm?: boolean;
  value: T | undefined;
  options: readonly (readonly [T, string])[];
  patch: (value: T) => Patch;
}

export function Choice<T extends string | number>({
  label,
  help,
  confirm,
  value,
  options,
  patch,
}: ChoiceProps<T>): JSX.Element {
  const choose = (option: T, text: string): void => {
    const update = { settings: patch(option) };
    if (!confirm) void edit(label, update);
    else if (option !== value) void confirmUpdate(label, `${label}: ${text}`, update, true);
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

/** One that would make the room much louder asks first. */
export function Switch(props: {
  label: string;
  help?: string;
  on?: boolean;
  /** Turning it off takes two taps. */
  guarded?: boolean;
  patch: (on: boolean) => Patch;
}): JSX.Element {
  const { label, on = false } = props;
  const update = { settings: props.patch(!on) };
  const flip = (): void => void confirmUpdate(label, `${label}: ${on ? "off" : "on"}`, update);
  const { armed, tap } = useSecondTap(() => void edit(label, update));
  return (
    <div class="field">
      <button
        class={armed ? "switch caution" : "switch"}
        role="switch"
        aria-label={label}
        aria-checked={on}
        onClick={on && props.guarded ? tap : flip}
      >
        <Label text={armed ? `${label}: tap again to turn it off` : label} help={props.help} />
        <span class="lever" aria-hidden="true" />
      </button>
      <Remark id={label} />
    </div>
  );
}
