// What runs the show: the present and next scene, Go, the fade, Undo and Redo.

import { computed } from "@preact/signals";
import type { RedoResponse, UndoResponse } from "api/history";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { loudnessText } from "../controls/confirm_change";
import { Remark } from "../controls/parts";
import { clamp, decimal, fadeText, withArrows } from "../format";
import { MUCH_LOUDER_DB, confirmChange, isLoud } from "../state/changes";
import { daemon } from "../state/client";
import { status } from "../state/link";
import { isCurrent, useForecast } from "../state/next_scene";

const KEY = "Show";
/** So that a double tap fires one cue. */
const GO_REST_MS = 600;

const presentScene = computed(() => status.value?.show?.scene ?? "");
const nextScene = computed(() => status.value?.show?.nextScene ?? "");

/** `run` does nothing until its last run has ended, and `restMs` more have passed. */
function useTurns(restMs: number): { busy: boolean; run: (act: () => Promise<unknown>) => void } {
  const [busy, setBusy] = useState(false);
  const run = (act: () => Promise<unknown>): void => {
    if (busy) return;
    setBusy(true);
    void act().finally(() => setTimeout(() => setBusy(false), restMs));
  };
  return { busy, run };
}

function FadeProgress(): JSX.Element {
  const { totalS = 0, remainingS = 0 } = status.value?.fade ?? {};
  const done = totalS > 0 ? clamp(1 - remainingS / totalS) : 0;
  return (
    <div
      class={totalS > 0 ? "fade running" : "fade"}
      role="progressbar"
      aria-label="Fade"
      aria-valuenow={Math.round(100 * done)}
    >
      <span style={{ transform: `scaleX(${done})` }} />
      <small>{totalS > 0 ? `Fading, ${decimal(Math.ceil(remainingS))} s to go` : "No fade is running"}</small>
    </div>
  );
}

function Go(): JSX.Element {
  const name = nextScene.value;
  const forecast = useForecast(name);
  const { busy, run } = useTurns(GO_REST_MS);
  const trial = forecast?.trial;
  const loud = trial !== undefined && isLoud(trial);
  const go = (): Promise<unknown> =>
    confirmChange({
      key: KEY,
      title: `Go to “${name}”`,
      action: "Go",
      askAboveDb: MUCH_LOUDER_DB,
      call: (guard, options) => daemon.nextScene({ expectedName: name, ...guard }, options),
      trial: forecast && isCurrent(forecast) ? trial : undefined,
      note: ({ scene }) => fadeText(scene?.fadeS ?? 0),
    });
  const outlook = trial && `${fadeText(trial.scene?.fadeS ?? 0)} · ${loudnessText(trial)}`;
  return (
    <>
      <div class="cue next">
        <small>Next</small>
        <b class={name ? "" : "none"}>{name || (presentScene.value ? "End of the show" : "No scenes yet")}</b>
        <small class={forecast?.problem ? "outlook fault" : loud ? "outlook caution" : "outlook"}>
          {forecast?.problem ?? outlook}
        </small>
      </div>
      <button
        class={loud ? "go armed" : "go"}
        aria-label="Go"
        disabled={name === ""}
        aria-disabled={busy}
        onClick={() => run(go)}
      >
        Go
        {loud && <small>Much louder: asks first</small>}
      </button>
    </>
  );
}

function Step({ action }: { action: "Undo" | "Redo" }): JSX.Element {
  const method = action === "Undo" ? "undo" : "redo";
  const step = status.value?.show?.[method] ?? "";
  const { busy, run } = useTurns(0);
  const take = (): Promise<unknown> =>
    confirmChange({
      key: KEY,
      title: action,
      action,
      askAboveDb: MUCH_LOUDER_DB,
      call: (guard, options): Promise<UndoResponse | RedoResponse> => daemon[method](guard, options),
      // Someone else may have made a change since the button got its text.
      isSurprise: (trial) => trial.step !== step,
      note: (trial) => withArrows(trial.step),
    });
  return (
    <button class={`history ${method}`} disabled={step === ""} aria-disabled={busy} onClick={() => run(take)}>
      {action} <small>{withArrows(step) || `Nothing to ${method}`}</small>
    </button>
  );
}

export function Show(): JSX.Element {
  return (
    <section class="card show" aria-label={KEY}>
      <div class="cue present">
        <small>Now</small>
        <b class={presentScene.value ? "" : "none"}>{presentScene.value || "No scene"}</b>
        <FadeProgress />
      </div>
      <Go />
      <Step action="Undo" />
      <Step action="Redo" />
      <Remark id={KEY} />
    </section>
  );
}
