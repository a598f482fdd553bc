import type { Settings, Speaker } from "api/settings";
import type { JSX } from "preact";
import { confirmUpdate } from "../controls/confirm_change";
import { Card, Remark } from "../controls/parts";
import { decimal, signed } from "../format";
import { isSilenced, isTuned, layoutOf, playsOnHeadphones, speakerName } from "./layout";
import { sum, totalsOf } from "./totals";

const CLEAR = "Clear tuning";
const HEADINGS = ["Ch", "Name", "Distance m", "Delay ms", "Trim dB", "Also"];

/** Mutes and solos stay, and so do their entries. */
function clearTuning({ outputs }: Settings): void {
  const reset = outputs
    .filter(isTuned)
    .flatMap(({ channel }) =>
      ["gain_db", "delay_ms", "invert", "eq"].map((key) => `outputs.${channel}.${key}`),
    );
  void confirmUpdate(CLEAR, "Clear all trims, delays, polarity and equalisers", { reset }, true);
}

function Row({ speaker, settings }: { speaker: Speaker; settings: Settings }): JSX.Element {
  const { trimsDb, delaysMs, inverted, bands } = totalsOf(speaker, settings);
  const also = [inverted && "inverted", bands.length > 0 && "EQ", isSilenced(speaker.channel) && "silent"];
  return (
    <tr>
      <th scope="row">{speaker.channel}</th>
      <td>{speakerName(speaker)}</td>
      <td>{speaker.distanceM ? decimal(speaker.distanceM, 2) : "–"}</td>
      <td>{decimal(sum(delaysMs), 2)}</td>
      <td>{signed(sum(trimsDb), 1)}</td>
      <td>{also.filter(Boolean).join(", ")}</td>
    </tr>
  );
}

export function TotalsTable({ settings }: { settings: Settings }): JSX.Element | null {
  if (playsOnHeadphones(settings)) return null;
  const speakers = [...(layoutOf(settings)?.speakers ?? [])].sort(
    (a, b) => (a.channel ?? 0) - (b.channel ?? 0),
  );
  const clear = (
    <button disabled={!settings.outputs.some(isTuned)} onClick={() => clearTuning(settings)}>
      {CLEAR}
    </button>
  );
  return (
    <Card title="Totals" help="Alignment, the layout's own values and your tuning, added up." aside={clear}>
      <Remark id={CLEAR} />
      <table class="totals">
        <thead>
          <tr>
            {HEADINGS.map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {speakers.map((speaker) => (
            <Row key={speaker.channel} speaker={speaker} settings={settings} />
          ))}
        </tbody>
      </table>
    </Card>
  );
}
