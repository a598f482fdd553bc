import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { MeterBridge, peakText } from "../controls/meter_bridge";
import { Card } from "../controls/parts";
import { isSilenced, playingLayout } from "../room/layout";
import { highestOf, peaks } from "../state/peaks";

const highest = computed(() => `Peak: ${peakText(highestOf(peaks.outputs.value))}`);

export function OutputMeters(): JSX.Element {
  const channels = (playingLayout.value?.speakers ?? [])
    .map(({ channel = 0 }) => channel)
    .sort((a, b) => a - b);
  return (
    <Card title="Outputs" class="levels" aside={<span class="hint">{highest}</span>}>
      <MeterBridge
        label="Output levels in dBFS"
        side="outputs"
        channels={channels}
        tickDb={12}
        isSilenced={isSilenced}
      />
    </Card>
  );
}
