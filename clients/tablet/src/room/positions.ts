// A loudspeaker's place is either angles and a distance, as the listener sees it, or x, y and z in the room.
// config/schema/positions.cpp turns one into the other in the same way.

import type { Listener, Speaker } from "api/settings";

const RADIANS = Math.PI / 180;

/** To the daemon's own precision, and never minus zero. */
const rounded = (value: number): number => Math.round(value * 1e6) / 1e6 + 0;

export const wrapped = (azimuthDeg: number): number =>
  rounded(azimuthDeg - 360 * Math.ceil((azimuthDeg - 180) / 360));

export const hasCoordinates = ({ xM, yM, zM }: Speaker): boolean => (xM ?? yM ?? zM) !== undefined;

/** Only a subwoofer, or a row that is being typed, has none. */
export const hasDirection = ({ azimuthDeg }: Speaker): boolean => Number.isFinite(azimuthDeg);

export function vectorOf(azimuthDeg: number, elevationDeg: number, length: number): [number, number, number] {
  const level = length * Math.cos(elevationDeg * RADIANS);
  return [
    level * Math.cos(azimuthDeg * RADIANS),
    level * Math.sin(azimuthDeg * RADIANS),
    length * Math.sin(elevationDeg * RADIANS),
  ];
}

const unplaced = (speaker: Speaker): Speaker => ({
  ...speaker,
  ...{ azimuthDeg: undefined, elevationDeg: undefined, distanceM: undefined },
  ...{ xM: undefined, yM: undefined, zM: undefined },
});

/** Coordinates that are incomplete, or the listener's own, give no direction. */
export function inAngles(speaker: Speaker, listener?: Listener): Speaker {
  if (!hasCoordinates(speaker)) return speaker;
  const x = (speaker.xM ?? NaN) - (listener?.xM ?? 0);
  const y = (speaker.yM ?? NaN) - (listener?.yM ?? 0);
  const z = speaker.zM === undefined ? 0 : speaker.zM - (listener?.zM ?? 0);
  const azimuthDeg = wrapped(Math.atan2(y, x) / RADIANS - (listener?.facingDeg ?? 0));
  const distanceM = rounded(Math.hypot(x, y, z));
  if (!(distanceM >= 0.1) || Number.isNaN(azimuthDeg)) return unplaced(speaker);
  const elevationDeg = rounded(Math.atan2(z, Math.hypot(x, y)) / RADIANS);
  return { ...unplaced(speaker), azimuthDeg, elevationDeg, distanceM };
}

export const hasPoint = (speaker: Speaker): boolean =>
  hasDirection(speaker) && Number.isFinite(speaker.distanceM) && !Number.isNaN(speaker.elevationDeg);

/** A direction without a distance gives no coordinates. */
export function inCoordinates(speaker: Speaker, listener?: Listener): Speaker {
  if (hasCoordinates(speaker)) return speaker;
  if (!hasPoint(speaker)) return unplaced(speaker);
  const { azimuthDeg = 0, elevationDeg = 0, distanceM = 1 } = speaker;
  const [x, y, z] = vectorOf(azimuthDeg + (listener?.facingDeg ?? 0), elevationDeg, distanceM);
  return {
    ...unplaced(speaker),
    xM: rounded(x + (listener?.xM ?? 0)),
    yM: rounded(y + (listener?.yM ?? 0)),
    zM: rounded(z + (listener?.zM ?? 0)),
  };
}

/** Undefined if no loudspeaker has a distance. One that has none counts as this far away. */
export function furthestM(speakers: readonly Speaker[]): number | undefined {
  const distances = speakers.map(({ distanceM = 0 }) => distanceM).filter((distance) => distance > 0);
  return distances.length > 0 ? Math.max(...distances) : undefined;
}
