// How far the stream runs behind the daemon, and how much to ask for so that it does not.

import type { MessageInitShape } from "@bufbuild/protobuf";
import { signal } from "@preact/signals";
import type { WatchAllRequestSchema } from "api/renderer";

/** About 64, 5 and 1 kB/s. */
const REQUESTS: MessageInitShape<typeof WatchAllRequestSchema>[] = [
  { analysis: { rateHz: 20, maxSectors: 6 }, meters: { rateHz: 15 } },
  { analysis: { rateHz: 2, maxSectors: 1 }, meters: { rateHz: 2 }, slowStatus: true },
  { slowStatus: true },
];
const MOST_LAG_MS = 800;
/** The backlog after a hiccup clears sooner. */
const LASTING_MS = 1000;
const RETRY_MS = 120_000;
/** The two clocks may run apart by this share. */
const DRIFT = 0.0005;

/** 0 is the whole stream. */
export const thinning = signal(0);
/** In whole seconds, while it lasts. */
export const lagS = signal(0);
export const THINNEST = REQUESTS.length - 1;

// By this device's clock.
let daemonStartMs = Infinity;
let lastStatusMs = 0;
let lastPromptMs = 0;
let subscribedMs = 0;

/** What to ask for now. */
export function beginSubscription(): (typeof REQUESTS)[number] {
  daemonStartMs = Infinity;
  subscribedMs = lastPromptMs = Date.now();
  return REQUESTS[thinning.peek()] ?? {};
}

/** The daemon's uptime at this moment, however old its last status is. */
export const daemonUptimeS = (): number => Math.max(0, (Date.now() - daemonStartMs) / 1000);

/** Takes the uptime of each status as it comes, and changes `thinning` to suit. */
export function notePace(uptimeS: number): void {
  const now = Date.now();
  // The quickest status so far tells the clocks' offset.
  daemonStartMs = Math.min(daemonStartMs + DRIFT * (now - lastStatusMs), now - 1000 * uptimeS);
  const lagMs = now - daemonStartMs - 1000 * uptimeS;
  if (lagMs < MOST_LAG_MS) lastPromptMs = now;
  const lagging = lastStatusMs - lastPromptMs > LASTING_MS;
  lastStatusMs = now;
  lagS.value = lagging ? Math.round(lagMs / 1000) : 0;
  if (lagging) thinning.value = Math.min(thinning.value + 1, THINNEST);
  else if (thinning.value > 0 && now - subscribedMs > RETRY_MS) --thinning.value;
}
