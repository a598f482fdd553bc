import { computed } from "@preact/signals";
import type { Settings } from "api/settings";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Card } from "../controls/parts";
import { clamp, decimal, direction, percent } from "../format";
import { areaOf } from "../map/area_shape";
import { AreaShapes } from "../map/areas";
import { Field } from "../map/field";
import { FrequencyChart } from "../map/frequency_chart";
import { SourceGrips } from "../map/source_grips";
import { Sources } from "../map/sources";
import { bandColour } from "../map/spectrum";
import { Sphere } from "../map/sphere";
import { playingLayout } from "../room/layout";
import { analysis } from "../state/link";
import { OutputMeters } from "./output_meters";
import { Show } from "./show";
import { SourcePanel } from "./source_panel";

const SILENT_DB = -100;

const summary = computed(() => {
  const report = analysis.value;
  if (!report?.dominant) return "";
  if (report.energyDb < SILENT_DB) return "No sound";
  const { azimuthDeg, elevationDeg } = report.dominant;
  return `Strongest ${direction(azimuthDeg, elevationDeg)}  ·  ${decimal(report.energyDb)} dBFS  ·  ${percent(report.diffuseness)} diffuse`;
});

function Diffuseness(): JSX.Element {
  const bands = analysis.value?.bands ?? [];
  const topDb = Math.max(...bands.map((band) => band.energyDb));
  const bars = bands.map((band) => ({
    ...band,
    height: band.energyDb < SILENT_DB ? 0 : band.diffuseness,
    colour: bandColour(band),
    // The figure of a band that holds only noise means little.
    opacity: clamp(0.85 + (band.energyDb - topDb) / 50, 0.15),
  }));
  return <FrequencyChart label="Diffuseness by frequency" bars={bars} />;
}

export function Live({ settings }: { settings: Settings }): JSX.Element {
  const [picked, setPicked] = useState<number>();
  return (
    <div class="live">
      <Show />
      <Card title="Sound field" class="sound-field" aside={<span class="figures">{summary}</span>}>
        <Sphere
          label="The arriving sound and the loudspeakers' levels"
          speakers={playingLayout.value?.speakers ?? []}
          playing
          overlay={<SourceGrips settings={settings} picked={picked} onPick={setPicked} />}
        >
          <Field />
          <AreaShapes areas={settings.directionGains.map(areaOf)} />
          <Sources />
        </Sphere>
      </Card>
      {picked === undefined ? (
        <OutputMeters />
      ) : (
        <SourcePanel key={picked} settings={settings} id={picked} onClose={() => setPicked(undefined)} />
      )}
      <Card title="Diffuseness" class="bands" aside={<span class="hint">Low is direct</span>}>
        <Diffuseness />
      </Card>
    </div>
  );
}
