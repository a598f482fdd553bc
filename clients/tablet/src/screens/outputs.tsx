import { LimiterSchema, type Settings } from "api/settings";
import type { JSX } from "preact";
import { Choice, Switch } from "../controls/choices";
import { Card, Remark } from "../controls/parts";
import { Slider } from "../controls/slider";
import { TextField } from "../controls/text_field";
import { decibels, decimal } from "../format";
import { setOrReset } from "../state/changes";
import { daemon } from "../state/client";
import { attempt } from "../state/edits";
import { limits } from "../state/limits";
import { OutputMeters } from "./output_meters";

const HEAD = "Head file";
const FRONT = "Set the head tracker's front";

function Protection({ settings: { limiter, howlDuck } }: { settings: Settings }): JSX.Element {
  return (
    <Card title="Protection">
      <Switch
        label="Limiter"
        help="Turns all loudspeakers down together, so the image stays."
        on={limiter?.enabled}
        guarded
        patch={(enabled) => ({ limiter: { enabled } })}
      />
      <Slider
        label="Limiter ceiling"
        help="No sample passes this level."
        value={limiter?.ceilingDb}
        min={-30}
        max={0}
        step={0.5}
        level
        format={(value) => `${decimal(value, 1)} dBFS`}
        patch={(ceilingDb) => ({ limiter: { ceilingDb } })}
      />
      <Slider
        label="Limiter release"
        help="The time to recover by 10 dB."
        value={limiter?.releaseMs}
        {...limits(LimiterSchema.field.releaseMs)}
        step={10}
        curve={2.5}
        unit="milliseconds"
        format={(value) => `${decimal(value)} ms`}
        patch={(releaseMs) => ({ limiter: { releaseMs } })}
      />
      <Switch
        label="Lower the master on a howl"
        help="It stays down until you raise it."
        on={howlDuck}
        patch={(on) => ({ howlDuck: on })}
      />
    </Card>
  );
}

function Headphones({ settings: { monitor, headFile } }: { settings: Settings }): JSX.Element {
  return (
    <Card title="Headphones">
      <Switch
        label="Monitor"
        help="The loudspeakers as a head hears them, on two JACK ports."
        on={monitor?.enabled}
        patch={(enabled) => ({ monitor: { enabled } })}
      />
      <Slider
        label="Monitor level"
        help="On top of the master."
        value={monitor?.gainDb}
        min={-60}
        max={20}
        step={0.5}
        level
        format={decibels}
        patch={(gainDb) => ({ monitor: { gainDb } })}
      />
      <TextField
        label={HEAD}
        help="A SOFA file of a measured head, in the server's data_dirs."
        value={headFile ?? ""}
        placeholder="The KEMAR dummy head"
        onSubmit={(path) => setOrReset(HEAD, "head_file", path ? { headFile: path } : undefined)}
      />
      <button onClick={() => void attempt(FRONT, (options) => daemon.setHeadFront({}, options))}>
        {FRONT}
      </button>
      <Remark id={FRONT} />
    </Card>
  );
}

function Feeds({ settings }: { settings: Settings }): JSX.Element {
  return (
    <Card title="Feeds for a recorder" help="They add JACK ports. The master and Mute do not act on them.">
      <Switch
        label="AmbiX ports"
        help="The whole sound field, as Ambisonics."
        on={settings.ambixOutput}
        patch={(ambixOutput) => ({ ambixOutput })}
      />
      <Switch
        label="With the spots"
        on={settings.spotsInAmbix}
        patch={(spotsInAmbix) => ({ spotsInAmbix })}
      />
      <Choice
        label="Sector ports"
        help="Beams all round, whose sum keeps the amplitude or the energy."
        value={settings.sectorOutput}
        options={[
          ["off", "Off"],
          ["amplitude", "Amplitude"],
          ["energy", "Energy"],
        ]}
        patch={(sectorOutput) => ({ sectorOutput })}
      />
    </Card>
  );
}

export function Outputs({ settings }: { settings: Settings }): JSX.Element {
  return (
    <div class="columns">
      <div>
        <OutputMeters />
        <Protection settings={settings} />
      </div>
      <div>
        <Headphones settings={settings} />
        <Feeds settings={settings} />
      </div>
    </div>
  );
}
