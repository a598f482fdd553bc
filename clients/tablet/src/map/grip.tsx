// A button on the map that a finger can drag.

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { SLACK_PX } from "../controls/slider";
import { newGesture } from "../state/edits";
import { connectionSignal, readOnly } from "../state/link";
import { MAP_HEIGHT, MAP_WIDTH, project, unproject, type Direction, type Point } from "./projection";

/** Gets how far the finger has moved since it came down, in the map's units. */
export type Pull = (moved: Point, gesture: string) => void;

export function Grip(props: {
  label: string;
  class: string;
  left: string;
  top: string;
  text: string;
  onGrab: () => Pull;
}): JSX.Element {
  const drag = useRef<{
    pointer: number;
    from: Point;
    moved: boolean;
    pull: Pull;
    gesture: string;
    connection: AbortSignal;
  }>();
  const grab = (event: JSX.TargetedPointerEvent<HTMLElement>): void => {
    if (readOnly.value) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    drag.current = {
      pointer: event.pointerId,
      from: { x: event.clientX, y: event.clientY },
      moved: false,
      pull: props.onGrab(),
      gesture: newGesture(),
      connection: connectionSignal(),
    };
  };
  const move = (event: JSX.TargetedPointerEvent<HTMLElement>): void => {
    const held = drag.current;
    if (held?.pointer !== event.pointerId || held.connection.aborted) return;
    const [x, y] = [event.clientX - held.from.x, event.clientY - held.from.y];
    held.moved ||= Math.hypot(x, y) > SLACK_PX;
    const scale = MAP_WIDTH / (event.currentTarget.parentElement?.clientWidth ?? MAP_WIDTH);
    if (held.moved) held.pull({ x: scale * x, y: scale * y }, held.gesture);
  };
  return (
    <button
      class={`grip ${props.class}`}
      aria-label={props.label}
      style={{ left: props.left, top: props.top }}
      onPointerDown={grab}
      onPointerMove={move}
      onLostPointerCapture={() => (drag.current = undefined)}
      onClick={(event) => event.detail === 0 && props.onGrab()}
    >
      {props.text}
    </button>
  );
}

export const across = ({ x }: Point): string => `${(100 * x) / MAP_WIDTH}%`;
export const down = ({ y }: Point): string => `${(100 * y) / MAP_HEIGHT}%`;
export const place = ({ azimuthDeg, elevationDeg }: Direction): Point => project(azimuthDeg, elevationDeg);
export const sum = (one: Point, other: Point): Point => ({ x: one.x + other.x, y: one.y + other.y });

/** Tells, in whole degrees, where a grip that was at `from` has been dragged to. */
export const carrying =
  (from: Direction, onMove: (to: Direction, gesture: string) => void): Pull =>
  (moved, gesture) => {
    const { azimuthDeg, elevationDeg } = unproject(sum(place(from), moved));
    onMove({ azimuthDeg: Math.round(azimuthDeg), elevationDeg: Math.round(elevationDeg) }, gesture);
  };
