import type { Settings } from "api/settings";
import { JackState } from "api/status";
import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Card } from "../controls/parts";
import { status } from "../state/link";
import { layoutOf } from "./layout";
import { PatchLine } from "./patch_line";
import { PatchRun } from "./patch_run";
import { BUSES, linesOf, usePorts, type Bus, type Line } from "./patching";
import { Segments } from "./segments";

const HELP: Record<Bus, string> = {
  outputs: "The loudspeakers. Their patch is saved with a room.",
  inputs: "The microphone's capsules, or Ambisonic channels.",
  ambixOutputs: "The sound field, for a recorder. Turn its ports on under Outputs.",
  sectorOutputs: "A beam for each sector. Turn their ports on under Outputs.",
  monitorOutputs: "The loudspeakers on headphones, left and right. Turn the monitor on under Outputs.",
  spotInputs: "The spot microphones. Add them under Spots.",
  beamOutputs: "Mono feeds of single sources. Add them under Spots.",
};

// So that the lists are not drawn anew with each status.
const jackAway = computed(() => status.value?.jackState === JackState.WAITING);
const inputChannels = computed(() => status.value?.inputChannels ?? 0);

/** What each channel that is in use carries; undefined if all are. */
function usesOf(bus: Bus, settings: Settings): Map<number, string> | undefined {
  if (bus === "inputs")
    return new Map(Array.from({ length: inputChannels.value }, (_, index) => [index + 1, ""]));
  if (bus !== "outputs") return undefined;
  return new Map(
    layoutOf(settings)?.speakers.map(({ channel = 0, name = "" }) => [
      channel,
      name === String(channel) ? "" : name,
    ]),
  );
}

function summaryOf(used: readonly Line[]): JSX.Element {
  const connected = used.filter(({ ports, missing }) => ports.length > missing.length).length;
  const missing = used.flatMap((line) => line.missing).length;
  return (
    <span class="hint">
      {connected} of {used.length} connected{missing > 0 && <span class="fault"> · {missing} missing</span>}
    </span>
  );
}

export function PatchPage({ settings }: { settings: Settings }): JSX.Element {
  const [bus, setBus] = useState<Bus>("outputs");
  const listing = usePorts(settings);
  const offered = (bus === "inputs" || bus === "spotInputs" ? listing?.sources : listing?.destinations) ?? [];
  const lines = listing ? linesOf(bus, listing, settings) : [];
  const uses = usesOf(bus, settings);
  const used = lines.filter(({ channel, exists }) => exists && (uses?.has(channel) ?? true));
  // Ports stay when a layout needs fewer.
  const listed = lines.filter((line) => used.includes(line) || line.patched || line.ports.length > 0);
  const sharing = (line: Line): number[] =>
    used.flatMap((other) =>
      other !== line && other.ports.some((port) => line.ports.includes(port)) ? [other.channel] : [],
    );
  const options = (Object.keys(BUSES) as Bus[]).map((each) => [each, BUSES[each].title] as const);
  return (
    <div class="columns patch">
      <div>
        <Card title="JACK ports">
          <Segments label="Bus" value={bus} options={options} onChange={setBus} />
          <p class="hint two-lines">{HELP[bus]}</p>
          {jackAway.value && <p class="hint caution">JACK is not running, so there are no ports.</p>}
        </Card>
        {used.length > 0 && (
          <PatchRun
            key={bus}
            bus={bus}
            lines={lines}
            lastUsed={used.at(-1)?.channel ?? 1}
            offered={offered}
          />
        )}
      </div>
      <div>
        {listed.length > 0 && (
          <Card title={BUSES[bus].title} aside={summaryOf(used)}>
            <p class="hint">Reset returns a channel to the connections in the daemon's config.</p>
            {listed.map((line) => (
              <PatchLine
                key={`${bus} ${line.channel}`}
                bus={bus}
                line={line}
                use={uses && (uses.get(line.channel) ?? "unused")}
                sharedWith={sharing(line)}
                offered={offered}
              />
            ))}
          </Card>
        )}
      </div>
    </div>
  );
}
