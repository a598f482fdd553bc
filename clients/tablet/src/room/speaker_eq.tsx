import type { Settings, Speaker } from "api/settings";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { confirmUpdate } from "../controls/confirm_change";
import { Card, Remark } from "../controls/parts";
import { edit, newGesture, type Update } from "../state/edits";
import { connectionSignal, settings as latest } from "../state/link";
import { EqEditor, changingBand, type BandsChange } from "./eq_editor";
import { crossoverBands, type Band } from "./eq_response";
import { crossoverHz, outputOf } from "./totals";

/** Each change of an equaliser takes a new renderer, so a drag lets the server rest between two. */
const REST_MS = 150;

/** Each change starts from the list that the one before has left. */
let queue: Promise<unknown> = Promise.resolve();

function inTurn(job: () => Promise<unknown>): void {
  const connection = connectionSignal();
  queue = queue.then(() => !connection.aborted && job());
}

function updateOf(channel: number | undefined, change: BandsChange, present?: Settings): Update {
  const eq = change((present && outputOf(present, channel)?.eq) ?? []);
  return eq.length > 0 ? { settings: { outputs: [{ channel, eq }] } } : { reset: [`outputs.${channel}.eq`] };
}

export function SpeakerEq({ speaker, settings }: { speaker: Speaker; settings: Settings }): JSX.Element {
  const { channel } = speaker;
  const key = `Equaliser ${channel}`;
  const bands = outputOf(settings, channel)?.eq ?? [];
  // The curve follows the finger, ahead of the sound.
  const [ahead, setAhead] = useState<{ change: BandsChange }>();

  const make = (title: string, change: BandsChange): void =>
    inTurn(() =>
      confirmUpdate(key, title, { ...updateOf(channel, change, latest.peek()), gesture: newGesture() }),
    );
  const beginDrag = (index: number): ((fields: Band) => void) => {
    const [gesture, connection] = [newGesture(), connectionSignal()];
    let waiting: BandsChange | undefined;
    const send = async (): Promise<void> => {
      const change = waiting;
      waiting = undefined;
      if (!change) return;
      await edit(key, (present) => ({ ...updateOf(channel, change, present), gesture }));
      if (!waiting) setAhead(undefined);
      await new Promise((resolve) => setTimeout(resolve, REST_MS));
    };
    connection.addEventListener("abort", () => setAhead(undefined), { once: true });
    return (fields) => {
      if (connection.aborted) return;
      if (!waiting) inTurn(send);
      // If another client has added or removed a band, the index may mean another one.
      waiting = (all) => (all.length === bands.length ? changingBand(index, fields)(all) : [...all]);
      setAhead({ change: waiting });
    };
  };

  const crossover = crossoverHz(settings);
  const fixed = [...speaker.eq, ...(crossover ? crossoverBands(crossover, speaker.subwoofer) : [])];
  const causes = [speaker.eq.length > 0 && "the layout's own bands", crossover && "the crossover"].filter(
    Boolean,
  );
  return (
    <Card
      title="Equaliser"
      aside={causes.length > 0 && <span class="hint">Dashed: {causes.join(" and ")}</span>}
    >
      <EqEditor
        bands={ahead?.change(bands) ?? bands}
        fixed={fixed}
        typing="onCommit"
        onChange={make}
        onDrag={beginDrag}
      />
      <Remark id={key} />
    </Card>
  );
}
