import type { Settings } from "api/settings";
import type { JSX } from "preact";
import { Card, Remark } from "../controls/parts";
import { Slider } from "../controls/slider";
import { decibels } from "../format";
import { confirmUpdate } from "../state/changes";
import { setRemark } from "../state/edits";
import { analysis } from "../state/link";
import { gainOf, treated } from "../state/source_gains";

export function SourcePanel({
  settings,
  id,
  onClose,
}: {
  settings: Settings;
  id: number;
  onClose: () => void;
}): JSX.Element {
  const key = `Source ${id}`;
  const own = gainOf(settings, id);
  const solo = (): void =>
    void confirmUpdate(key, `Solo of source ${id}`, (present) => ({
      settings: treated(present, id, { solo: !own?.solo }),
    }));
  const reset = (): void =>
    void confirmUpdate(key, `Reset source ${id}`, ({ sourceGains }) => ({
      settings: { sourceGains: sourceGains.filter((each) => each.id !== id) },
      reset: ["source_gains"],
    }));
  const follow = async (): Promise<void> => {
    const source = analysis.peek()?.sources.find((each) => each.id === id);
    if (!source) return setRemark(key, "It has been lost.");
    const beam = {
      azimuthDeg: Math.round(source.azimuthDeg),
      elevationDeg: Math.round(source.elevationDeg),
      follow: "source",
    };
    const answer = await confirmUpdate(key, key, ({ beams }) => ({ settings: { beams: [...beams, beam] } }));
    if (answer) setRemark(key, `The port beam_${answer.settings?.beams.length} follows it.`, "caution");
  };
  const buttons = (
    <div class="segments">
      <button aria-pressed={own?.solo ?? false} onClick={solo}>
        Solo
      </button>
      <button onClick={() => void follow()}>Follow</button>
      <button disabled={!own} onClick={reset}>
        Reset
      </button>
      <button onClick={onClose}>Close</button>
    </div>
  );
  return (
    <Card title={key} class="levels picked" aside={buttons}>
      <Slider
        label={`Gain of source ${id}`}
        value={own?.gainDb}
        min={-60}
        max={12}
        step={1}
        level
        format={decibels}
        patch={(gainDb, present) => treated(present, id, { gainDb })}
      />
      <Remark id={key} />
    </Card>
  );
}
