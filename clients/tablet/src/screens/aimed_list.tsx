// What the lists of spots and of beams have in common.

import type { Beam, Settings, Spot } from "api/settings";
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { Card, Remark } from "../controls/parts";
import { SavedItem } from "../controls/saved_item";
import { Slider } from "../controls/slider";
import { TextField } from "../controls/text_field";
import { decibels, degrees, direction } from "../format";
import { confirmUpdate } from "../state/changes";
import { edit, type Patch } from "../state/edits";

export type Change<T> = (fields: Partial<T>, present: Settings) => Patch;

interface AimedListProps<T> {
  title: string;
  help: string;
  noun: "spot" | "beam";
  items: readonly T[];
  fresh: Partial<T>;
  /** The controls of an item beyond its name, gain and direction. */
  more: (item: T, change: Change<T>, place: number) => ComponentChildren;
}

export function AimedList<T extends Spot | Beam>(props: AimedListProps<T>): JSX.Element {
  const { title, noun, items } = props;
  const list = `${noun}s` as const;
  const [opened, setOpened] = useState<number>();
  const add = (): void =>
    void confirmUpdate(title, `Add a ${noun}`, (present) => ({
      settings: { [list]: [...present[list], props.fresh] },
    })).then((answer) => answer && setOpened(items.length));
  const row = (item: T, index: number): JSX.Element => {
    const port = `${noun}_${index + 1}`;
    const change = (fields: Partial<T> | Partial<Spot | Beam>, present: Settings): Patch => ({
      [list]: present[list].map((each, at) => (at === index ? { ...each, ...fields } : each)),
    });
    const flip = (present: Settings): { settings: Patch } => ({
      settings: change({ mute: !item.mute }, present),
    });
    // Only the last, as the others would move to other ports.
    const remove = (): void =>
      void confirmUpdate(
        title,
        `Remove ${port}`,
        (present) => ({ settings: { [list]: present[list].slice(0, index) }, reset: [list] }),
        true,
      );
    return (
      <SavedItem
        key={index}
        name={item.name || port}
        place={index + 1}
        details={`${direction(item.azimuthDeg ?? 0, item.elevationDeg ?? 0)} · ${item.mute ? "Muted" : decibels(item.gainDb ?? 0)}`}
        problem=""
        tone={item.mute ? undefined : "present"}
        remark={port}
        open={index === opened}
        onToggle={() => setOpened(index === opened ? undefined : index)}
        action={item.mute ? "Unmute" : "Mute"}
        onRecall={() =>
          void (item.mute ? confirmUpdate(port, `Unmute ${port}`, flip, true) : edit(port, flip))
        }
      >
        <TextField
          label={`Name of the ${noun}`}
          value={item.name ?? ""}
          onSubmit={(name) =>
            confirmUpdate(port, port, (present) => ({ settings: change({ name }, present) }))
          }
        />
        <Slider
          label={`Gain of the ${noun}`}
          value={item.gainDb}
          min={-60}
          max={20}
          step={0.5}
          level
          format={decibels}
          patch={(gainDb, present) => change({ gainDb }, present)}
        />
        <Slider
          label={`Azimuth of the ${noun}`}
          help="Positive is to the left."
          value={item.azimuthDeg}
          min={-180}
          max={180}
          step={1}
          unit="degrees"
          format={degrees}
          patch={(azimuthDeg, present) => change({ azimuthDeg }, present)}
        />
        <Slider
          label={`Elevation of the ${noun}`}
          value={item.elevationDeg}
          min={-90}
          max={90}
          step={1}
          unit="degrees"
          format={degrees}
          patch={(elevationDeg, present) => change({ elevationDeg }, present)}
        />
        {props.more(item, change, index + 1)}
        {index === items.length - 1 && (
          <button class="danger" onClick={remove}>
            Remove {port}
          </button>
        )}
      </SavedItem>
    );
  };
  return (
    <Card title={title} help={props.help} aside={<button onClick={add}>Add a {noun}</button>}>
      <ol class="saved-list">{items.map(row)}</ol>
      <Remark id={title} />
    </Card>
  );
}
