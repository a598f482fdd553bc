// Ways to add many loudspeakers to a layout at once.

import { create, type MessageInitShape } from "@bufbuild/protobuf";
import { SpeakerSchema, type Layout, type Speaker } from "api/settings";
import { hasDirection, inAngles, vectorOf, wrapped } from "./positions";

export interface Ring {
  count: number;
  elevationDeg: number;
  distanceM: number;
  /** Whether the first stands straight ahead, or the first two on either side of that. */
  centred: boolean;
  clockwise: boolean;
}

/** The daemon lets loudspeakers that are this close share one signal. */
const SAME_DIRECTION_DEG = 1;
const SAME_DISTANCE_M = 0.1;

const OTHER_SIDE = new Map(
  [
    ["L", "R"],
    ["Ls", "Rs"],
    ["Left", "Right"],
    ["left", "right"],
    ["+", "-"],
  ].flatMap(([one = "", other = ""]) => [[one, other] as const, [other, one] as const]),
);

/** Each gets the next channel. */
export function withAdded(
  speakers: readonly Speaker[],
  added: readonly MessageInitShape<typeof SpeakerSchema>[],
): Speaker[] {
  const last = Math.max(0, ...speakers.map(({ channel }) => channel || 0));
  return [
    ...speakers,
    ...added.map((fields, index) => create(SpeakerSchema, { ...fields, channel: last + 1 + index })),
  ];
}

export function ringOf({ count, elevationDeg, distanceM, centred, clockwise }: Ring): Speaker[] {
  const stepDeg = (clockwise ? -360 : 360) / count;
  return Array.from({ length: count }, (_, index) =>
    create(SpeakerSchema, {
      azimuthDeg: wrapped(stepDeg * (centred ? index : index - 0.5)),
      elevationDeg,
      distanceM,
    }),
  );
}

/** "Sub L" gives "Sub R", and "M+030" gives "M-030". A name that tells no side gives none. */
function mirroredName(name = ""): string | undefined {
  const sides = /\b(?:Ls|Rs|[Ll]eft|[Rr]ight)\b|\b[LR](?![A-Za-z])|(?<layer>\b[MUTB]H?)[+-](?=\d{3})/g;
  const other = name.replace(sides, (side, layer?: string) =>
    layer ? layer + OTHER_SIDE.get(side.slice(-1)) : (OTHER_SIDE.get(side) ?? side),
  );
  return other === name ? undefined : other;
}

function isInSamePlace(one: Speaker, other: Speaker): boolean {
  const unit = ({ azimuthDeg = NaN, elevationDeg = 0 }: Speaker): number[] =>
    vectorOf(azimuthDeg, elevationDeg, 1);
  const apart = Math.hypot(...unit(one).map((part, axis) => part - (unit(other)[axis] ?? 0)));
  return (
    apart < (SAME_DIRECTION_DEG * Math.PI) / 180 &&
    Math.abs((one.distanceM ?? 0) - (other.distanceM ?? 0)) < SAME_DISTANCE_M &&
    !one.subwoofer === !other.subwoofer
  );
}

/** The images, across the listener's line of sight, of those of `originals` that have no twin there yet. */
export function mirrorImages({ speakers, listener }: Layout, originals = speakers): Speaker[] {
  const present = speakers.map((speaker) => inAngles(speaker, listener));
  return originals
    .map((speaker) => inAngles(speaker, listener))
    .filter(hasDirection)
    .map((seen) => ({ ...seen, name: mirroredName(seen.name), azimuthDeg: wrapped(-(seen.azimuthDeg ?? 0)) }))
    .filter((image) => !present.some((other) => isInSamePlace(image, other)));
}
