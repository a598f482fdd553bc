import { BassManagementSchema, type Settings } from "api/settings";
import type { JSX } from "preact";
import { Switch } from "../controls/choices";
import { Card } from "../controls/parts";
import { Slider } from "../controls/slider";
import { decibels, hertz } from "../format";
import { limits } from "../state/limits";
import { TotalsTable } from "./totals_table";

function AlignmentAndBass({
  settings: { alignDistances, bassManagement },
}: {
  settings: Settings;
}): JSX.Element {
  return (
    <Card title="Alignment and bass">
      <Switch
        label="Align distances"
        help="Delays and lowers nearer loudspeakers to match the furthest."
        on={alignDistances}
        patch={(on) => ({ alignDistances: on })}
      />
      <Switch
        label="Bass management"
        help="Sends the bass to the subwoofers, which are silent without it."
        on={bassManagement?.enabled}
        patch={(enabled) => ({ bassManagement: { enabled } })}
      />
      <Slider
        label="Crossover"
        help="Below this, the subwoofers take over."
        value={bassManagement?.crossoverHz}
        {...limits(BassManagementSchema.field.crossoverHz)}
        step={5}
        unit="hertz"
        format={hertz}
        patch={(crossoverHz) => ({ bassManagement: { crossoverHz } })}
      />
      <Slider
        label="Subwoofer gain"
        help="−10 dB suits a chain that adds 10 dB to LFE."
        value={bassManagement?.subwooferGainDb}
        {...limits(BassManagementSchema.field.subwooferGainDb)}
        step={0.5}
        level
        format={decibels}
        patch={(subwooferGainDb) => ({ bassManagement: { subwooferGainDb } })}
      />
    </Card>
  );
}

export function Alignment({ settings }: { settings: Settings }): JSX.Element {
  return (
    <div class="columns alignment">
      <div>
        <AlignmentAndBass settings={settings} />
      </div>
      <div>
        <TotalsTable settings={settings} />
      </div>
    </div>
  );
}
