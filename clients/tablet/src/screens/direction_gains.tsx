import type { Settings } from "api/settings";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { NumberBox } from "../controls/number_box";
import { Card, Label, Remark } from "../controls/parts";
import { Slider } from "../controls/slider";
import { decibels, decimal, degrees } from "../format";
import { areaOf, separationDeg, type Area } from "../map/area_shape";
import { AreaGrips, AreaShapes } from "../map/areas";
import { Field } from "../map/field";
import { Sphere } from "../map/sphere";
import { confirmUpdate } from "../state/changes";
import { edit, newGesture, setRemark, type Patch } from "../state/edits";

const KEY = "Gains by direction";
const FIGURES = [
  ["azimuthDeg", "Azimuth", "Positive is to the left.", degrees],
  ["elevationDeg", "Elevation", "Positive is up.", degrees],
  ["widthDeg", "Width", "From edge to edge.", (value: number) => `${decimal(value)}°`],
] as const;

const changed = ({ directionGains }: Settings, index: number, figures: Partial<Area>): Patch => ({
  directionGains: directionGains.map((each, at) => (at === index ? { ...each, ...figures } : each)),
});

/** So that a new area does not hide under another's grip. */
function freeAzimuthDeg(areas: readonly Area[]): number {
  const isFree = (azimuthDeg: number): boolean =>
    areas.every((area) => separationDeg(area, { azimuthDeg, elevationDeg: 0 }) > 30);
  return [0, 90, -90, 150, -150, 45, -45].find(isFree) ?? 0;
}

function AreaPanel({ area, index }: { area: Area; index: number }): JSX.Element {
  const name = `area ${index + 1}`;
  const type = (figure: keyof Area, label: string, value?: number): void => {
    if (value === undefined) return;
    if (Number.isNaN(value)) return setRemark(KEY, `${label} takes a number of degrees.`);
    void confirmUpdate(KEY, `${label} of ${name}: ${decimal(value)}°`, (present) => ({
      settings: changed(present, index, { [figure]: value }),
      gesture: newGesture(),
    }));
  };
  const remove = (): void =>
    void confirmUpdate(KEY, `Remove ${name}`, ({ directionGains }) => ({
      settings: { directionGains: directionGains.filter((_, at) => at !== index) },
      reset: ["direction_gains"],
    }));
  return (
    <div class="inset" role="group" aria-label={`Area ${index + 1}`}>
      <Slider
        label={`Gain of ${name}`}
        value={area.gainDb}
        min={-60}
        max={12}
        step={1}
        level
        format={decibels}
        patch={(gainDb, present) => changed(present, index, { gainDb })}
      />
      {FIGURES.map(([figure, label, help, format]) => (
        <div class="label" key={figure}>
          <Label text={label} help={help} />
          <NumberBox
            label={`${label} of ${name}`}
            unit="degrees"
            value={area[figure]}
            format={format}
            onCommit={(value) => type(figure, label, value)}
          />
        </div>
      ))}
      <button class="danger" onClick={remove}>
        Remove {name}
      </button>
    </div>
  );
}

export function DirectionGains({ settings }: { settings: Settings }): JSX.Element {
  const [picked, setPicked] = useState(0);
  const [dragged, setDragged] = useState<{ index: number; figures: Partial<Area> }>();
  const areas = settings.directionGains.map((each, index) => ({
    ...areaOf(each),
    ...(index === dragged?.index && dragged.figures),
  }));
  const selected = Math.min(picked, areas.length - 1);
  const drag = (index: number, figures: Partial<Area>, gesture: string): void => {
    setDragged({ index, figures });
    void edit(KEY, (present) => ({ settings: changed(present, index, figures), gesture })).then(() =>
      setDragged(undefined),
    );
  };
  const add = (): void =>
    void edit(KEY, ({ directionGains }) => ({
      settings: { directionGains: [...directionGains, { azimuthDeg: freeAzimuthDeg(areas), gainDb: 0 }] },
    })).then(() => setPicked(areas.length));
  return (
    <Card title={KEY} aside={<button onClick={add}>Add an area</button>}>
      <div class="columns areas">
        <div>
          <Sphere
            label="The arriving sound"
            speakers={[]}
            overlay={<AreaGrips areas={areas} selected={selected} onSelect={setPicked} onChange={drag} />}
          >
            <Field />
            <AreaShapes areas={areas} selected={selected} />
          </Sphere>
        </div>
        <div>
          {areas[selected] ? (
            <AreaPanel key={selected} area={areas[selected]} index={selected} />
          ) : (
            <p class="hint">
              An area turns the sound from around one direction down or up: the audience, say, or a noisy
              projector. Drag its number to move it, and ↔ to widen it.
            </p>
          )}
          <Remark id={KEY} />
        </div>
      </div>
    </Card>
  );
}
