// The one stream from the daemon, and all that it tells. A browser allows only six connections to a host, so
// a page holds one stream, and none while it is hidden.

import { Code, ConnectError } from "@connectrpc/connect";
import { batch, computed, signal } from "@preact/signals";
import type { WatchAnalysisResponse } from "api/analysis";
import type { WatchMetersResponse } from "api/meters";
import type { WatchAllResponse } from "api/renderer";
import type { BuiltinLayout, Settings } from "api/settings";
import type { GetStatusResponse } from "api/status";
import { daemon, reasonOf, token } from "./client";
import { beginSubscription, notePace, thinning } from "./pace";
import { forgetRevisions, noteSettings, noteStatus } from "./sounding";
import { announceStream, paused } from "./tabs";

/** The status comes at least once a second, so this much silence means that the link is lost. */
const SILENCE_MS = 2500;
const RETRY_MS = 700;

export const link = signal<"connecting" | "live" | "stale" | "unpaired">("connecting");
export const linkProblem = signal("");
/** During a fade, its end. `sounding` has the present values. */
export const settings = signal<Settings | undefined>(undefined);
export const revision = signal(-1n);
export const status = signal<GetStatusResponse | undefined>(undefined);
export const meters = signal<WatchMetersResponse | undefined>(undefined);
export const analysis = signal<WatchAnalysisResponse | undefined>(undefined);
export const builtinLayouts = signal<BuiltinLayout[]>([]);
export const readOnly = computed(() => status.value?.readOnly ?? false);
export const refusedToken = signal("");

let connection = new AbortController();
// By the wall clock, which unlike timers goes on while the device sleeps.
let lastHeard = 0;

/** Aborts when this connection is lost, and with it every call made on it. */
export const connectionSignal = (): AbortSignal => connection.signal;

/** Connects anew, as with another token. */
export const relink = (): void => connection.abort();

export const isFresh = (): boolean => link.value === "live" && Date.now() - lastHeard < SILENCE_MS;

/** An update's answer and the stream may overtake each other. */
export function takeSettings(news: { settings?: Settings; revision: bigint }): void {
  if (news.revision <= revision.peek() || !news.settings) return;
  noteSettings(news.revision, news.settings);
  batch(() => {
    revision.value = news.revision;
    settings.value = news.settings;
  });
}

function takeStatus(news: GetStatusResponse): void {
  if (link.peek() === "live" && news.uptimeS < (status.peek()?.uptimeS ?? 0)) return;
  status.value = news;
  noteStatus(news);
}

/** Shows what a change has done without waiting for the stream's next status. */
export const catchUp = (): Promise<void> =>
  daemon.getStatus({}, { signal: connection.signal }).then(
    (news) => batch(() => takeStatus(news)),
    () => undefined, // The banner tells of a lost link.
  );

function take({ report }: WatchAllResponse): void {
  if (report.case === "settings") takeSettings(report.value);
  if (report.case === "status") {
    takeStatus(report.value);
    notePace(report.value.uptimeS);
    // The settings come first, so this is the daemon whole.
    link.value = "live";
  }
  if (report.case === "meters") meters.value = report.value;
  if (report.case === "analysis") analysis.value = report.value;
}

/** Returns true if the stream should go on with another pace. */
async function subscribe(lost: AbortSignal): Promise<boolean> {
  const pace = thinning.value;
  const subscription = new AbortController();
  const end = (): void => subscription.abort();
  lost.addEventListener("abort", end);
  try {
    for await (const message of daemon.watchAll(beginSubscription(), { signal: subscription.signal })) {
      // What was buffered during a sleep is old news.
      if (Date.now() - lastHeard > SILENCE_MS) return false;
      lastHeard = Date.now();
      batch(() => take(message));
      if (thinning.value !== pace) return true;
    }
    return false;
  } finally {
    lost.removeEventListener("abort", end);
    end();
  }
}

async function follow(signal: AbortSignal): Promise<void> {
  builtinLayouts.value = (await daemon.listLayouts({}, { signal })).layouts;
  lastHeard = Date.now();
  announceStream(true);
  while (!signal.aborted && (await subscribe(signal))) meters.value = analysis.value = undefined;
}

export async function keepLinked(): Promise<never> {
  const dropIfSilent = (): void => {
    if (document.hidden || paused.value || Date.now() - lastHeard > SILENCE_MS) connection.abort();
  };
  setInterval(dropIfSilent, 250);
  document.addEventListener("visibilitychange", dropIfSilent);
  for (;;) {
    if (!document.hidden && !paused.value) {
      connection = new AbortController();
      revision.value = -1n; // A restarted daemon may count afresh.
      forgetRevisions();
      lastHeard = Date.now();
      const offered = token.value;
      const failure = await follow(connection.signal).catch((caught: unknown) => ConnectError.from(caught));
      connection.abort();
      announceStream(false);
      batch(() => {
        if (failure?.code === Code.Unauthenticated) refusedToken.value = offered;
        link.value = failure?.code === Code.Unauthenticated ? "unpaired" : "stale";
        linkProblem.value = failure?.code === Code.ResourceExhausted ? reasonOf(failure) : "";
        meters.value = analysis.value = undefined;
      });
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}
