import { SettingsSchema, type Settings } from "api/settings";
import type { JSX } from "preact";
import { Choice } from "../controls/choices";
import { Card } from "../controls/parts";
import { Slider } from "../controls/slider";
import { degrees, percent } from "../format";
import { limits } from "../state/limits";
import { DirectionGains } from "./direction_gains";
import { Orders } from "./orders";
import { Presets } from "./presets";

const fields = SettingsSchema.field;

function balanceText(balance: number): string {
  if (balance === 0) return "As recorded";
  return `${balance > 0 ? "Diffuse" : "Direct"} at ${percent(1 - Math.abs(balance))}`;
}

function Method({ settings }: { settings: Settings }): JSX.Element {
  return (
    <Card title="Method">
      <Choice
        label="Mode"
        value={settings.mode}
        options={[
          ["parametric", "Parametric"],
          ["linear", "Linear"],
        ]}
        patch={(mode) => ({ mode })}
      />
      <Choice
        label="Profile"
        value={settings.profile}
        options={[
          ["studio", "Studio"],
          ["live", "Live (least delay)"],
        ]}
        patch={(profile) => ({ profile })}
      />
      <Choice
        label="Sector pattern"
        value={settings.sectorPattern}
        options={[
          ["max_re", "Max rE"],
          ["cardioid", "Cardioid"],
          ["max_di", "Max DI"],
        ]}
        patch={(sectorPattern) => ({ sectorPattern })}
      />
      {settings.mode === "linear" && (
        <Choice
          label="Decoder weighting"
          value={settings.decoderWeighting}
          options={[
            ["dual_band", "Dual band"],
            ["basic", "Basic"],
            ["max_re", "Max rE"],
            ["in_phase", "In phase"],
          ]}
          patch={(decoderWeighting) => ({ decoderWeighting })}
        />
      )}
    </Card>
  );
}

function Character({ settings }: { settings: Settings }): JSX.Element {
  return (
    <Card
      title="Character"
      aside={settings.mode === "linear" && <span class="hint">Parametric mode only</span>}
    >
      <Slider
        label="Diffuse to direct"
        value={settings.directDiffuseBalance}
        {...limits(fields.directDiffuseBalance)}
        step={0.05}
        format={balanceText}
        patch={(directDiffuseBalance) => ({ directDiffuseBalance })}
      />
      <Slider
        label="Linear to parametric"
        value={settings.parametricBlend}
        {...limits(fields.parametricBlend)}
        step={0.05}
        format={percent}
        patch={(parametricBlend) => ({ parametricBlend })}
      />
      <Slider
        label="Source separation"
        value={settings.sourceSeparation}
        {...limits(fields.sourceSeparation)}
        step={0.05}
        format={percent}
        patch={(sourceSeparation) => ({ sourceSeparation })}
      />
      <Slider
        label="Averaging"
        value={settings.averagingMs}
        {...limits(fields.averagingMs)}
        step={5}
        curve={2.5}
        format={(value) => `${value} ms`}
        patch={(averagingMs) => ({ averagingMs })}
      />
      <Slider
        label="Decorrelation"
        value={settings.decorrelation}
        {...limits(fields.decorrelation)}
        step={0.05}
        format={percent}
        patch={(decorrelation) => ({ decorrelation })}
      />
    </Card>
  );
}

function Rotation({ settings: { mounting } }: { settings: Settings }): JSX.Element {
  const angle = { min: -180, max: 180, step: 1, format: degrees };
  return (
    <Card title="Rotation">
      <Slider
        label="Yaw, to the left"
        value={mounting?.yawDeg}
        {...angle}
        patch={(yawDeg) => ({ mounting: { yawDeg } })}
      />
      <Slider
        label="Pitch, front up"
        value={mounting?.pitchDeg}
        {...angle}
        patch={(pitchDeg) => ({ mounting: { pitchDeg } })}
      />
      <Slider
        label="Roll, left up"
        value={mounting?.rollDeg}
        {...angle}
        patch={(rollDeg) => ({ mounting: { rollDeg } })}
      />
    </Card>
  );
}

export function Rendering({ settings }: { settings: Settings }): JSX.Element {
  return (
    <div class="columns">
      <div>
        <Orders settings={settings} />
        <Character settings={settings} />
        <DirectionGains settings={settings} />
      </div>
      <div>
        <Method settings={settings} />
        <Presets settings={settings} />
        <Rotation settings={settings} />
      </div>
    </div>
  );
}
