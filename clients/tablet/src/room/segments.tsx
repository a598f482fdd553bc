import type { JSX } from "preact";

/** A choice that stays on this device. For a setting, take a Choice. */
export function Segments<T extends string | boolean>(props: {
  label: string;
  value: T;
  options: readonly (readonly [T, string])[];
  onChange: (value: T) => void;
}): JSX.Element {
  return (
    <div class="segments" role="group" aria-label={props.label}>
      {props.options.map(([option, text]) => (
        <button key={text} aria-pressed={option === props.value} onClick={() => props.onChange(option)}>
          {text}
        </button>
      ))}
    </div>
  );
}
