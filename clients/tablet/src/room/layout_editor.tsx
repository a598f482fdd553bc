import { create } from "@bufbuild/protobuf";
import { ListenerSchema, type Layout, type Speaker } from "api/settings";
import type { JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { NumberBox } from "../controls/number_box";
import { Card } from "../controls/parts";
import { mirrorImages, withAdded } from "./building";
import { editDraft, setDraft, type Draft } from "./draft";
import { DraftPreview } from "./draft_preview";
import { furthestM, hasPoint, inAngles, inCoordinates } from "./positions";
import { RingForm } from "./ring_form";
import { Segments } from "./segments";
import { SpeakerTable } from "./speaker_table";

const LISTENER = [
  ["xM", "x m", "metres"],
  ["yM", "y m", "metres"],
  ["zM", "z m", "metres"],
  ["facingDeg", "facing °", "degrees"],
] as const;

function ListenerPlace({ layout: { speakers, listener } }: { layout: Layout }): JSX.Element {
  // Angles would follow the listener, and the loudspeakers are to stay where they are.
  const move = (figure: string, value?: number): void =>
    editDraft({
      speakers: speakers.map((each) => (hasPoint(each) ? inCoordinates(each, listener) : each)),
      listener: { ...(listener ?? create(ListenerSchema)), [figure]: value },
    });
  return (
    <div class="listener-place">
      {LISTENER.map(([figure, title, unit]) => (
        <label key={figure}>
          <small>Listener {title}</small>
          <NumberBox
            label={`Listener: ${title}`}
            unit={unit}
            value={listener?.[figure] ?? 0}
            onInput={(value) => move(figure, value)}
          />
        </label>
      ))}
    </div>
  );
}

export function LayoutEditor({ draft }: { draft: Draft }): JSX.Element {
  const { layout, coordinates = false } = draft;
  const { speakers, listener } = layout;
  const [selected, setSelected] = useState<number>();
  /** The rows before each time that some were added or removed. Typing ends it, or it would take that back too. */
  const [history, setHistory] = useState({ earlier: [] as Speaker[][], now: speakers });
  const earlier = history.now === speakers ? history.earlier : [];
  const table = useRef<HTMLDivElement>(null);
  const seen = useMemo(() => speakers.map((each) => inAngles(each, listener)), [speakers, listener]);
  const images = mirrorImages(layout);

  const change = (next: Speaker[]): void => {
    if (next.length !== speakers.length) setHistory({ earlier: [...earlier, speakers], now: next });
    editDraft({ speakers: next });
  };
  const add = (...added: Parameters<typeof withAdded>[1]): void => change(withAdded(speakers, added));
  const takeBack = (): void => {
    const now = earlier.at(-1) ?? speakers;
    setHistory({ earlier: earlier.slice(0, -1), now });
    editDraft({ speakers: now });
  };
  const pick = (index: number): void => {
    setSelected(index);
    table.current?.querySelectorAll(".speaker-row")[index]?.scrollIntoView({ block: "nearest" });
  };
  const form = (
    <Segments
      label="Places as"
      value={coordinates}
      options={[
        [false, "Angles"],
        [true, "x, y, z"],
      ]}
      onChange={(chosen) => setDraft({ ...draft, coordinates: chosen })}
    />
  );
  return (
    <div class="columns editor">
      <div>
        <DraftPreview draft={draft} speakers={seen} selected={selected} onPick={pick} />
      </div>
      <div ref={table}>
        <RingForm speakers={seen} coordinates={coordinates} onAdd={(ring) => add(...ring)} />
        <Card title={`${speakers.length} loudspeaker${speakers.length === 1 ? "" : "s"}`} aside={form}>
          <div class="row wrapping">
            <button
              onClick={() =>
                add(coordinates ? {} : { azimuthDeg: 0, elevationDeg: 0, distanceM: furthestM(seen) })
              }
            >
              Add a loudspeaker
            </button>
            <button onClick={() => add({ subwoofer: true })}>Add a subwoofer</button>
            <button disabled={images.length === 0} onClick={() => add(...images)}>
              Mirror all
            </button>
            <button disabled={earlier.length === 0} onClick={takeBack}>
              Take back
            </button>
          </div>
          <p class="hint">
            {coordinates
              ? "x is to the front, y to the left and z up, from any origin. They are empty where no distance is known."
              : "Azimuth is positive to the left, and elevation upward."}{" "}
            Mirror adds a twin on the other side.
          </p>
          {coordinates && <ListenerPlace layout={layout} />}
          <SpeakerTable
            layout={layout}
            coordinates={coordinates}
            selected={selected}
            onFocus={setSelected}
            onChange={change}
          />
        </Card>
      </div>
    </div>
  );
}
