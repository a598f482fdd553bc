// Hammer's equal-area map of the sphere as the listener sees it: front in the middle, left on the left.

import { clamp } from "../format";

export const MAP_WIDTH = 1000;
export const MAP_HEIGHT = 520;

export interface Point {
  x: number;
  y: number;
}

export interface Direction {
  azimuthDeg: number;
  elevationDeg: number;
}

export const RADIANS = Math.PI / 180;
const HALF_WIDTH = 460;
const HALF_HEIGHT = 230;

export const wrapped = (azimuthDeg: number): number =>
  Math.abs(azimuthDeg) <= 180 ? azimuthDeg : azimuthDeg - 360 * Math.sign(azimuthDeg);

export function project(azimuthDeg = 0, elevationDeg = 0): Point {
  const half = (wrapped(azimuthDeg) * RADIANS) / 2;
  const elevation = elevationDeg * RADIANS;
  const scale = 1 / Math.sqrt(1 + Math.cos(elevation) * Math.cos(half));
  return {
    x: MAP_WIDTH / 2 - HALF_WIDTH * scale * Math.cos(elevation) * Math.sin(half),
    y: MAP_HEIGHT / 2 - HALF_HEIGHT * scale * Math.sin(elevation),
  };
}

/** A point beside the map counts as on its rim, at the same height. */
export function unproject({ x, y }: Point): Direction {
  const up = clamp((MAP_HEIGHT / 2 - y) / HALF_HEIGHT, -1, 1);
  const rim = Math.sqrt(1 - up ** 2);
  const left = clamp((MAP_WIDTH / 2 - x) / HALF_WIDTH, -rim, rim);
  const forward = Math.max(0, 1 - left ** 2 - up ** 2);
  const scale = Math.sqrt(1 + forward);
  return {
    azimuthDeg: (2 * Math.atan2(left * scale, forward)) / RADIANS,
    elevationDeg: Math.asin(clamp(up * scale, -1, 1)) / RADIANS,
  };
}

function line(at: (share: number) => Point): string {
  const points = Array.from({ length: 49 }, (_, index) => at(index / 24 - 1));
  return "M" + points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L");
}

const meridian = (azimuthDeg: number): string => line((share) => project(azimuthDeg, 90 * share));
const parallel = (elevationDeg: number): string => line((share) => project(180 * share, elevationDeg));

export const OUTLINE = meridian(180) + meridian(-180);
export const GRID =
  [-135, -90, -45, 0, 45, 90, 135].map(meridian).join("") + [-60, -30, 0, 30, 60].map(parallel).join("");
