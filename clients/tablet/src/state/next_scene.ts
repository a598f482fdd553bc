// What Go would do, asked ahead of time, so that the button can warn and a cue waits for no dry run.

import type { NextSceneResponse } from "api/scenes";
import { useEffect, useState } from "preact/hooks";
import { daemon, reasonOf } from "./client";
import { connectionSignal, isFresh, readOnly, revision, status } from "./link";

/** A dry run may design a renderer, so it is not repeated at every step of a drag or a fade. */
const PAUSE_MS = 1000;
const POLL_MS = 100;

export interface Forecast {
  scene: string;
  trial?: NextSceneResponse;
  problem?: string;
  /** What it was made for. */
  circumstances: string;
}

function circumstances(): string {
  const { show, fade } = status.peek() ?? {};
  return JSON.stringify([show?.nextScene, `${show?.listsRevision} ${revision.peek()}`, fade?.remainingS]);
}

/** Whether nothing has changed since it was made. */
export const isCurrent = (forecast: Forecast): boolean =>
  forecast.circumstances === circumstances() && !status.peek()?.fade;

async function foresee(scene: string): Promise<Forecast> {
  const made = { scene, circumstances: circumstances() };
  try {
    const request = { expectedName: scene, dryRun: true };
    return { ...made, trial: await daemon.nextScene(request, { signal: connectionSignal() }) };
  } catch (failure) {
    // Without circumstances, it is tried again.
    return { scene, circumstances: "", problem: isFresh() ? reasonOf(failure) : undefined };
  }
}

export function useForecast(scene: string): Forecast | undefined {
  const [forecast, setForecast] = useState<Forecast>();
  useEffect(() => {
    let wanted = scene !== "";
    const follow = async (): Promise<void> => {
      let last: Forecast | undefined;
      while (wanted) {
        const due = isFresh() && !readOnly.peek() && last?.circumstances !== circumstances();
        if (due) last = await foresee(scene);
        if (due && wanted) setForecast(last);
        await new Promise((resolve) => setTimeout(resolve, due ? PAUSE_MS : POLL_MS));
      }
    };
    void follow();
    return () => void (wanted = false);
  }, [scene]);
  return forecast?.scene === scene ? forecast : undefined;
}
