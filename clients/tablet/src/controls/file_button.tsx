import type { JSX } from "preact";
import { useRef } from "preact/hooks";

/** Lets the operator pick a file on this device. `name` says what kind. */
export function FileButton(props: {
  label: string;
  name: string;
  onFile: (file: File) => void;
}): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  const take = (input: HTMLInputElement): void => {
    if (input.files?.[0]) props.onFile(input.files[0]);
    input.value = ""; // So that the same file can be picked again.
  };
  return (
    <>
      <button onClick={() => picker.current?.click()}>{props.label}</button>
      <input
        ref={picker}
        type="file"
        hidden
        aria-label={props.name}
        onChange={(event) => take(event.currentTarget)}
      />
    </>
  );
}
