import type { Speaker } from "api/settings";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Card } from "../controls/parts";
import { Stepper } from "../controls/stepper";
import { decimal, degrees } from "../format";
import { ringOf, type Ring } from "./building";
import { furthestM, vectorOf } from "./positions";
import { Segments } from "./segments";

const metres = (value: number): string => `${decimal(value, 2)} m`;

const RANGES = {
  Count: { unit: "count", min: 1, max: 128, step: 1 },
  Elevation: { unit: "degrees", min: -90, max: 90, step: 5, format: degrees },
  Distance: { unit: "metres", min: 0.1, max: 200, step: 0.5, format: metres },
  Radius: { unit: "metres", min: 0.1, max: 200, step: 0.5, format: metres },
  "Above the ears": { unit: "metres", min: -200, max: 200, step: 0.5, format: metres },
} as const;

const ringAt = (radiusM: number, heightM: number): Partial<Ring> => ({
  elevationDeg: (Math.atan2(heightM, radiusM) * 180) / Math.PI,
  distanceM: Math.hypot(radiusM, heightM),
});

/** Domes grow upward, by smaller rings. */
const ringAbove = (ring: Ring): Ring => ({
  ...ring,
  count: Math.ceil(ring.count / 2),
  elevationDeg: Math.min(ring.elevationDeg + 30, 90),
});

interface RingFormProps {
  speakers: readonly Speaker[];
  /** It then asks for a radius and a height. */
  coordinates: boolean;
  onAdd: (ring: Speaker[]) => void;
}

export function RingForm({ speakers, coordinates, onAdd }: RingFormProps): JSX.Element {
  const [ring, setRing] = useState<Ring>({
    count: 8,
    elevationDeg: 0,
    distanceM: furthestM(speakers) ?? 3,
    centred: false,
    clockwise: true,
  });
  const change = (fields: Partial<Ring>): void => setRing({ ...ring, ...fields });
  const figure = (
    title: keyof typeof RANGES,
    value: number,
    fieldsOf: (value: number) => Partial<Ring>,
  ): JSX.Element => (
    <div key={title} class="field">
      <small>{title}</small>
      <Stepper
        label={`Ring: ${title}`}
        value={value}
        {...RANGES[title]}
        onChange={(next) => change(fieldsOf(next))}
      />
    </div>
  );
  const [radiusM, , heightM] = vectorOf(0, ring.elevationDeg, ring.distanceM);
  const add = (): void => {
    onAdd(ringOf(ring));
    setRing(ringAbove(ring));
  };
  return (
    <Card title="Ring">
      <div class="ring-form">
        {figure("Count", ring.count, (count) => ({ count }))}
        {coordinates
          ? [
              figure("Radius", radiusM, (radius) => ringAt(radius, heightM)),
              figure("Above the ears", heightM, (height) => ringAt(radiusM, height)),
            ]
          : [
              figure("Elevation", ring.elevationDeg, (elevationDeg) => ({ elevationDeg })),
              figure("Distance", ring.distanceM, (distanceM) => ({ distanceM })),
            ]}
        <div class="field">
          <small>At the front</small>
          <Segments
            label="At the front"
            value={ring.centred}
            options={[
              [false, "A pair"],
              [true, "A centre"],
            ]}
            onChange={(centred) => change({ centred })}
          />
        </div>
        <div class="field">
          <small>Channels run</small>
          <Segments
            label="Channels run"
            value={ring.clockwise}
            options={[
              [false, "Leftward"],
              [true, "Rightward"],
            ]}
            onChange={(clockwise) => change({ clockwise })}
          />
        </div>
        <button class="primary" onClick={add}>
          Add the ring
        </button>
      </div>
    </Card>
  );
}
