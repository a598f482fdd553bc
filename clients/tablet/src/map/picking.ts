import type { JSX } from "preact";
import type { Point } from "./projection";

/** Where a tap or a finger is, in the drawing's own units. */
export function pointOf(event: JSX.TargetedMouseEvent<SVGGraphicsElement>): Point {
  const drawing = event.currentTarget.ownerSVGElement ?? event.currentTarget;
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(drawing.getScreenCTM()?.inverse());
}

/** The index of the nearest place within `reach`. Where several coincide, taps go from one to the next. */
export function nearestTo(
  tap: Point,
  places: readonly Point[],
  reach: number,
  selected = -1,
): number | undefined {
  const distances = places.map(({ x, y }) => Math.hypot(x - tap.x, y - tap.y));
  const least = Math.min(...distances);
  const nearest = distances.flatMap((distance, index) =>
    distance < Math.min(least + 1, reach) ? [index] : [],
  );
  return nearest[(nearest.indexOf(selected) + 1) % nearest.length];
}
