import { SettingsSchema, type Settings } from "api/settings";
import type { JSX } from "preact";
import { Choice } from "../controls/choices";
import { Card } from "../controls/parts";
import { Slider } from "../controls/slider";
import { decimal, degrees, percent, signed } from "../format";
import { limits } from "../state/limits";
import { DirectionGains } from "./direction_gains";
import { Orders } from "./orders";

const fields = SettingsSchema.field;

function Method({ settings }: { settings: Settings }): JSX.Element {
  return (
    <Card title="Method">
      <Choice
        label="Mode"
        help="Parametric follows the sources. Linear is plain Ambisonics."
        level
        value={settings.mode}
        options={[
          ["parametric", "Parametric"],
          ["linear", "Linear"],
        ]}
        patch={(mode) => ({ mode })}
      />
      <Choice
        label="Profile"
        help="Studio adds 16 ms of delay, for cleaner onsets."
        value={settings.profile}
        options={[
          ["studio", "Studio"],
          ["live", "Live (least delay)"],
        ]}
        patch={(profile) => ({ profile })}
      />
      <Choice
        label="Sector pattern"
        help="The beams that analyse the sound. Max DI is the narrowest."
        value={settings.sectorPattern}
        options={[
          ["max_re", "Max rE"],
          ["cardioid", "Cardioid"],
          ["max_di", "Max DI"],
        ]}
        patch={(sectorPattern) => ({ sectorPattern })}
      />
      {(settings.mode === "linear" || (settings.parametricBlend ?? 1) < 1) && (
        <>
          <Choice
            label="Decoder"
            help="For the linear part. AllRAD suits any layout."
            value={settings.decoder}
            options={[
              ["allrad", "AllRAD"],
              ["mode_matching", "Mode matching"],
            ]}
            patch={(decoder) => ({ decoder })}
          />
          <Choice
            label="Decoder weighting"
            help="In phase suits large audiences."
            value={settings.decoderWeighting}
            options={[
              ["dual_band", "Dual band"],
              ["basic", "Basic"],
              ["max_re", "Max rE"],
              ["in_phase", "In phase"],
            ]}
            patch={(decoderWeighting) => ({ decoderWeighting })}
          />
        </>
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
        help="Right is drier, left leaves the reverberation."
        value={settings.directDiffuseBalance}
        {...limits(fields.directDiffuseBalance)}
        step={0.05}
        unit="percent"
        format={(balance) => (balance === 0 ? "Neutral" : `${signed(100 * balance)}%`)}
        patch={(directDiffuseBalance) => ({ directDiffuseBalance })}
      />
      <Slider
        label="Linear to parametric"
        help="Left is softer, right is sharper."
        value={settings.parametricBlend}
        {...limits(fields.parametricBlend)}
        step={0.05}
        unit="percent"
        format={percent}
        patch={(parametricBlend) => ({ parametricBlend })}
      />
      <Slider
        label="Source separation"
        help="How much each tracked source is panned alone."
        value={settings.sourceSeparation}
        {...limits(fields.sourceSeparation)}
        step={0.05}
        unit="percent"
        format={percent}
        patch={(sourceSeparation) => ({ sourceSeparation })}
      />
      <Slider
        label="Averaging"
        help="Longer is steadier, and slower to follow."
        value={settings.averagingMs}
        {...limits(fields.averagingMs)}
        step={5}
        curve={2.5}
        format={(value) => `${decimal(value)} ms`}
        unit="milliseconds"
        patch={(averagingMs) => ({ averagingMs })}
      />
      <Slider
        label="Decorrelation"
        help="More is more enveloping, less is drier."
        value={settings.decorrelation}
        {...limits(fields.decorrelation)}
        step={0.05}
        unit="percent"
        format={percent}
        patch={(decorrelation) => ({ decorrelation })}
      />
    </Card>
  );
}

function Rotation({ settings: { mounting } }: { settings: Settings }): JSX.Element {
  const angle = { min: -180, max: 180, step: 1, unit: "degrees", format: degrees } as const;
  return (
    <Card title="Rotation" help="Turns the whole sound field.">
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
    <div class="stack">
      <DirectionGains settings={settings} />
      <div class="columns">
        <div>
          <Character settings={settings} />
          <Method settings={settings} />
        </div>
        <div>
          <Rotation settings={settings} />
          <Orders settings={settings} />
        </div>
      </div>
    </div>
  );
}
