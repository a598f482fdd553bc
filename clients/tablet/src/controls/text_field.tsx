import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Label, Remark } from "./parts";

interface TextFieldProps {
  /** It is the id of its Remark too. */
  label: string;
  help?: string;
  value: string;
  placeholder?: string;
  action?: string;
  /** Resolves to something true if the text was taken. Otherwise it stays, to be corrected. */
  onSubmit: (text: string) => Promise<unknown>;
}

/** Text that counts only when its button or Enter is pressed. */
export function TextField({
  label,
  help,
  value,
  placeholder,
  action = "Set",
  onSubmit,
}: TextFieldProps): JSX.Element {
  const [typed, setTyped] = useState<string>();
  const [sent, setSent] = useState<string>();
  const changed = typed !== undefined && typed.trim() !== (sent ?? value);
  const submit = (): void => {
    if (!changed) return;
    setSent(typed.trim());
    void onSubmit(typed.trim()).then((taken) => {
      setSent(undefined);
      if (taken) setTyped((now) => (now === typed ? undefined : now));
    });
  };
  return (
    <div class="field">
      <Label text={label} help={help} />
      <div class="row">
        <input
          class="grow"
          aria-label={label}
          autocapitalize="off"
          spellcheck={false}
          placeholder={placeholder}
          value={typed ?? value}
          onInput={(event) => setTyped(event.currentTarget.value)}
          onKeyDown={(event) => event.key === "Enter" && submit()}
        />
        <button aria-label={`${label}: ${action}`} disabled={!changed} onClick={submit}>
          {action}
        </button>
      </div>
      <Remark id={label} />
    </div>
  );
}
