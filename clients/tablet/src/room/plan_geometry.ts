// Where the plan draws each loudspeaker: from above, with the listener at 0, 0 and the front at the top.

import type { Speaker } from "api/settings";
import { clamp } from "../format";
import type { Point } from "../map/projection";
import { furthestM, hasDirection, vectorOf } from "./positions";

/** Half of the plan's side, and the radius at which the outermost loudspeaker stands. */
export const PLAN_HALF = 200;
const PLAN_REACH = 166;
/** Up to this elevation a loudspeaker is at ear height. */
const EAR_HEIGHT_DEG = 10;

export type Layer = "ear" | "above" | "below" | "subwoofer";

export interface Mark {
  layer: Layer;
  /** Undefined for one without a direction. */
  spot?: Point;
  /** Where its symbol is: on its spot, unless another is there. */
  at: Point;
}

export interface PlanGeometry {
  marks: Mark[];
  markRadius: number;
  /** Without distances there is one circle, which has no length. */
  circles: { radius: number; metres?: number }[];
}

function layerOf({ subwoofer, elevationDeg = 0 }: Speaker): Layer {
  if (subwoofer) return "subwoofer";
  return elevationDeg > EAR_HEIGHT_DEG ? "above" : elevationDeg < -EAR_HEIGHT_DEG ? "below" : "ear";
}

/** The free place nearest to `spot`, and toward the listener if that is as near. */
function freePlace(spot: Point, taken: readonly Point[], spacing: number): Point {
  const inward = Math.atan2(-spot.y, -spot.x);
  const hand = spot.x < 0 ? -1 : 1; // So that a symmetric room looks it.
  for (let shift = 0; shift < PLAN_HALF; shift += spacing / 3) {
    for (const twelfths of [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6]) {
      const angle = inward + (hand * twelfths * Math.PI) / 6;
      const [x, y] = [spot.x + shift * Math.cos(angle), spot.y + shift * Math.sin(angle)];
      const inside = Math.max(Math.abs(x), Math.abs(y)) < PLAN_HALF - spacing / 2;
      if (inside && taken.every((other) => Math.hypot(other.x - x, other.y - y) >= spacing)) return { x, y };
    }
  }
  return spot;
}

function circlesWithin(reachM: number): PlanGeometry["circles"] {
  const stepM = [0.5, 1, 2, 5, 10, 20].find((step) => reachM / step < 5) ?? 50;
  return Array.from({ length: Math.min(Math.floor((1.1 * reachM) / stepM), 5) }, (_, index) => {
    const metres = (index + 1) * stepM;
    return { metres, radius: (PLAN_REACH * metres) / reachM };
  });
}

export function planGeometry(speakers: readonly Speaker[]): PlanGeometry {
  const furthest = furthestM(speakers);
  const vectors = speakers.map((each) =>
    vectorOf(each.azimuthDeg || 0, each.elevationDeg || 0, each.distanceM || (furthest ?? 1)),
  );
  const reach = furthest ? Math.max(0.5, ...vectors.map(([x, y]) => Math.hypot(x, y))) : 1;
  const markRadius = clamp(80 / Math.sqrt(speakers.length), 7, 13);
  const spacing = 2.15 * markRadius;
  const corner = { x: spacing - PLAN_HALF, y: PLAN_HALF - 1.4 * spacing };
  const marks = speakers.map((speaker, index): Mark => {
    const [front = 0, left = 0] = vectors[index] ?? [];
    const spot = { x: (-PLAN_REACH * left) / reach, y: (-PLAN_REACH * front) / reach };
    return { layer: layerOf(speaker), ...(hasDirection(speaker) ? { spot, at: spot } : { at: corner }) };
  });
  const taken: Point[] = [];
  for (const layer of ["ear", "above", "below", "subwoofer"]) {
    for (const mark of marks.filter((each) => each.layer === layer)) {
      mark.at = freePlace(mark.at, taken, spacing);
      taken.push(mark.at);
    }
  }
  return { marks, markRadius, circles: furthest ? circlesWithin(reach) : [{ radius: PLAN_REACH }] };
}
