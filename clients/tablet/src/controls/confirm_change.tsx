// The one confirmation. `confirmChange` takes any method that has dry_run and expected_revision:
//
//   confirmChange({ key, title: `Use “${name}”`, action: "Use",
//                   call: (guard, options) => daemon.useRoom({ name, ...guard }, options) })

import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { decimal, withArrows } from "../format";
import { isLoud, louderDb, question, stopsLimiter } from "../state/changes";
import { knownWarnings, type Answer } from "../state/edits";
import { BOUNCE_MS, Warnings } from "./parts";

export { MUCH_LOUDER_DB, ask, confirmChange, confirmUpdate } from "../state/changes";

export function loudnessText(trial: Answer): string {
  const rise = louderDb(trial) >= 0.05 ? `Up to ${decimal(louderDb(trial), 1)} dB louder` : "";
  if (stopsLimiter(trial)) return rise ? `${rise}, and the limiter goes off` : "The limiter goes off";
  return rise || "No louder";
}

function Consequences({ trial }: { trial: Answer }): JSX.Element {
  const { changes = [], louderBecause = [] } = trial.effect ?? {};
  return (
    <>
      <div class={isLoud(trial) ? "loudness loud" : "loudness"}>
        <b>{loudnessText(trial)}</b>
        {louderBecause.map((cause) => (
          <p key={cause}>{cause}</p>
        ))}
      </div>
      <Warnings texts={trial.warnings.filter((warning) => !knownWarnings().includes(warning))} />
      <ul class="changes" aria-label="What changes">
        {changes.map((text) => (
          <li key={text}>{withArrows(text)}</li>
        ))}
        {changes.length === 0 && <li>No setting changes.</li>}
      </ul>
    </>
  );
}

/** It covers the screen but not the footer, so Mute stays in reach. */
export function Confirmation(): JSX.Element | null {
  const asked = question.value;
  const cancel = useRef<HTMLButtonElement>(null);
  const shownAt = useMemo(() => Date.now(), [asked]);
  useEffect(() => cancel.current?.focus(), [asked]);
  if (!asked) return null;
  const { title, action, note, trial, answer } = asked;
  return (
    <div class="veil" onKeyDown={(event) => event.key === "Escape" && answer(false)}>
      <section class="card" role="alertdialog" aria-label={title}>
        <h2>{title}</h2>
        <div class="consequences">
          {note && <p>{note}</p>}
          {trial && <Consequences trial={trial} />}
        </div>
        <div class="row even">
          <button ref={cancel} onClick={() => answer(false)}>
            Cancel
          </button>
          <button
            class={!trial || isLoud(trial) ? "armed" : "primary"}
            // The second half of a double tap may land here.
            onClick={() => Date.now() - shownAt >= BOUNCE_MS && answer(true)}
          >
            {action}
          </button>
        </div>
      </section>
    </div>
  );
}
