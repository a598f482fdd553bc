// Over each tracked source, or where it is played: a grip that picks and moves it.

import type { Settings } from "api/settings";
import type { JSX } from "preact";
import { signed } from "../format";
import { edit } from "../state/edits";
import { analysis } from "../state/link";
import { gainOf, treated } from "../state/source_gains";
import { Grip, across, carrying, down, place } from "./grip";

export function SourceGrips(props: {
  settings: Settings;
  picked?: number;
  onPick: (id: number) => void;
}): JSX.Element {
  return (
    <div class="grips">
      {analysis.value?.sources.map((source) => {
        const { id } = source;
        const { gainDb = 0, solo, azimuthDeg, elevationDeg = 0 } = gainOf(props.settings, id) ?? {};
        const played =
          azimuthDeg === undefined
            ? { azimuthDeg: Math.round(source.azimuthDeg), elevationDeg: Math.round(source.elevationDeg) }
            : { azimuthDeg, elevationDeg };
        const text = solo ? "S" : gainDb !== 0 ? signed(gainDb) : azimuthDeg !== undefined ? String(id) : "";
        return (
          <Grip
            key={id}
            label={`Pick source ${id}`}
            class={id === props.picked ? "selected" : text ? "" : "clear"}
            left={across(place(played))}
            top={down(place(played))}
            text={text}
            onGrab={() => {
              props.onPick(id);
              return carrying(played, (to, gesture) => {
                void edit(`Source ${id}`, (present) => ({ settings: treated(present, id, to), gesture }));
              });
            }}
          />
        );
      })}
    </div>
  );
}
