// The outline of a gain by direction: all that lies within half its width of its centre.

import type { DirectionGain } from "api/settings";
import { clamp } from "../format";
import { RADIANS, project, wrapped, type Direction, type Point } from "./projection";

const SLICES = 64;

export type Area = Required<Pick<DirectionGain, "azimuthDeg" | "elevationDeg" | "widthDeg" | "gainDb">>;

export const areaOf = ({
  azimuthDeg = 0,
  elevationDeg = 0,
  widthDeg = 60,
  gainDb = 0,
}: DirectionGain): Area => ({
  azimuthDeg: wrapped(azimuthDeg),
  elevationDeg,
  widthDeg,
  gainDb,
});

/** How far it reaches to either side of its centre at an elevation, by the spherical law of cosines. */
function reachDeg(area: Area, elevationDeg: number): number {
  const [own, other] = [area.elevationDeg * RADIANS, elevationDeg * RADIANS];
  const cosine =
    (Math.cos((area.widthDeg / 2) * RADIANS) - Math.sin(own) * Math.sin(other)) /
    (Math.cos(own) * Math.cos(other));
  return Math.acos(clamp(cosine, -1, 1)) / RADIANS;
}

/** An SVG path. What passes the back of the map comes in from the other side. */
export function areaPath(area: Area): string {
  const lowest = Math.max(area.elevationDeg - area.widthDeg / 2, -89.9);
  const highest = Math.min(area.elevationDeg + area.widthDeg / 2, 89.9);
  const pieces: Point[][] = [];
  for (const centreDeg of [-360, 0, 360].map((turn) => area.azimuthDeg + turn)) {
    let piece: Point[] | undefined;
    for (let slice = 0; slice <= SLICES; ++slice) {
      // Closer together toward the ends, where the outline turns fastest.
      const elevationDeg = lowest + ((highest - lowest) * (1 - Math.cos((Math.PI * slice) / SLICES))) / 2;
      const reach = reachDeg(area, elevationDeg);
      const [left, right] = [Math.min(centreDeg + reach, 180), Math.max(centreDeg - reach, -180)];
      if (left < right) {
        piece = undefined;
        continue;
      }
      if (!piece) pieces.push((piece = []));
      piece.unshift(project(left, elevationDeg));
      piece.push(project(right, elevationDeg));
    }
  }
  return pieces
    .map((piece) => `M${piece.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}Z`)
    .join("");
}

/** 1 if an area's width is set on its right, and -1 on its left: toward the middle, where the map has room. */
export const gripSide = ({ azimuthDeg }: Area): number => (azimuthDeg >= 0 ? 1 : -1);

/** The point of its edge on that side. */
export function edgeOf(area: Area): Direction {
  const [elevation, half] = [area.elevationDeg * RADIANS, (area.widthDeg / 2) * RADIANS];
  return {
    azimuthDeg:
      area.azimuthDeg -
      (gripSide(area) * Math.atan2(Math.sin(half), Math.cos(elevation) * Math.cos(half))) / RADIANS,
    elevationDeg: Math.asin(Math.sin(elevation) * Math.cos(half)) / RADIANS,
  };
}

export function separationDeg(one: Direction, other: Direction): number {
  const [first, second] = [one.elevationDeg * RADIANS, other.elevationDeg * RADIANS];
  const across = Math.cos((one.azimuthDeg - other.azimuthDeg) * RADIANS);
  return (
    Math.acos(
      clamp(Math.sin(first) * Math.sin(second) + Math.cos(first) * Math.cos(second) * across, -1, 1),
    ) / RADIANS
  );
}
