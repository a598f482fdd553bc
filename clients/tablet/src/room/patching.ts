// The daemon's JACK ports, and the updates of the setting `patch`.

import type { ListPortsResponse } from "api/ports";
import { PatchSchema, type Settings } from "api/settings";
import { useEffect, useState } from "preact/hooks";
import { daemon } from "../state/client";
import type { Update } from "../state/edits";
import { connectionSignal, link } from "../state/link";

/** No stream tells of JACK's ports. */
const REFRESH_MS = 1500;

export const BUSES = {
  outputs: { title: "Outputs", prefix: "out_" },
  inputs: { title: "Inputs", prefix: "in_" },
  ambixOutputs: { title: "AmbiX", prefix: "ambix_" },
  sectorOutputs: { title: "Sectors", prefix: "sector_" },
  monitorOutputs: { title: "Monitor", prefix: "monitor_" },
  spotInputs: { title: "Spots", prefix: "spot_" },
  beamOutputs: { title: "Beams", prefix: "beam_" },
};
export type Bus = keyof typeof BUSES;

/** One of the daemon's channels. */
export interface Line {
  channel: number;
  /** All that it is connected to, or should be. */
  ports: string[];
  missing: string[];
  /** The setting `patch` has an entry for it, in place of the config's. */
  patched: boolean;
  /** Without its JACK port, an entry waits. */
  exists: boolean;
}

export interface Listing extends ListPortsResponse {
  /** The settings when it was asked for. */
  under: Settings;
}

/** Undefined until the daemon has answered. */
export function usePorts(settings: Settings): Listing | undefined {
  const [listing, setListing] = useState<Listing>();
  const linked = link.value === "live";
  useEffect(() => {
    let [timer, wanted] = [0, linked];
    const refresh = async (): Promise<void> => {
      // The banner tells of a lost link.
      const answer = await daemon.listPorts({}, { signal: connectionSignal() }).catch(() => undefined);
      if (!wanted) return;
      if (answer) setListing({ ...answer, under: settings });
      timer = setTimeout(() => void refresh(), REFRESH_MS);
    };
    if (linked) void refresh();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [settings, linked]);
  return listing;
}

export function linesOf(bus: Bus, { own, under }: Listing, settings: Settings): Line[] {
  const entries = settings.patch?.[bus] ?? [];
  const ports = own.filter(({ list }) => list === PatchSchema.field[bus].name);
  const channels = new Set([...ports, ...entries].map(({ channel = 0 }) => channel));
  return [...channels]
    .sort((a, b) => a - b)
    .map((channel) => {
      const port = ports.find((each) => each.channel === channel);
      const entry = entries.find((each) => each.channel === channel);
      // An older listing may still have what a new entry has replaced.
      const { connected = [], missing = [] } = (entry && under !== settings ? undefined : port) ?? {};
      const names = new Set([...(entry?.ports ?? []), ...connected, ...missing].filter(Boolean));
      return { channel, ports: [...names], missing, patched: !!entry, exists: !!port };
    });
}

/** The port `first` and those after it, as far as its client has them. */
export function runFrom(first: string, offered: readonly string[]): string[] {
  const client = first.slice(0, first.indexOf(":") + 1);
  return offered.includes(first)
    ? offered.slice(offered.indexOf(first)).filter((name) => name.startsWith(client))
    : [];
}

export const patching = (bus: Bus, lines: readonly Pick<Line, "channel" | "ports">[]): Update => ({
  settings: {
    // One empty name stands for no connection.
    patch: {
      [bus]: lines.map(({ channel, ports }) => ({ channel, ports: ports.length > 0 ? ports : [""] })),
    },
  },
});

/** Back to the config's connections: for one channel, or for the whole bus. */
export const unpatching = (bus: Bus, channel?: number): Update => ({
  reset: [["patch", PatchSchema.field[bus].name, channel].filter(Boolean).join(".")],
});
