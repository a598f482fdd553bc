import type { CallOptions } from "@connectrpc/connect";
import { computed } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import { connectionSignal, link, revision, status } from "./link";

/** So that a drag does not list anew at every step. */
const SETTLE_MS = 200;

export const listsRevision = computed(() => status.value?.show?.listsRevision);

/**
 * What `list` answers, kept up to date as any client saves or deletes. The settings count too, because they
 * decide which items are active.
 */
export function useListing<T>(list: (options: CallOptions) => Promise<T>): T | undefined {
  const [listing, setListing] = useState<T>();
  const [failures, setFailures] = useState(0);
  const lists = listsRevision.value;
  const linked = link.value === "live";
  const follow = (delayMs: number): (() => void) => {
    let wanted = linked;
    const timer = setTimeout(() => {
      if (!wanted) return;
      list({ signal: connectionSignal() }).then(
        (answer) => wanted && setListing(answer),
        () => wanted && setFailures(failures + 1),
      );
    }, delayMs);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  };
  useEffect(() => follow(0), [lists, linked]);
  useEffect(() => follow(SETTLE_MS), [lists, revision.value, failures]);
  return listing;
}
