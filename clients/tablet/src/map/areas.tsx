// Gains by direction on the map: their shapes, and the grips that move and widen them.

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { SLACK_PX } from "../controls/slider";
import { direction, signed } from "../format";
import { newGesture } from "../state/edits";
import { connectionSignal, readOnly } from "../state/link";
import { areaPath, edgeOf, gripSide, separationDeg, type Area } from "./area_shape";
import { MAP_HEIGHT, MAP_WIDTH, project, unproject, type Point } from "./projection";

export function AreaShapes({ areas, selected }: { areas: readonly Area[]; selected?: number }): JSX.Element {
  return (
    <svg viewBox={`0 0 ${MAP_WIDTH} ${MAP_HEIGHT}`} role="list" aria-label="Gains by direction on the map">
      {areas.map((area, index) => {
        const { x, y } = project(area.azimuthDeg, area.elevationDeg);
        const tone = area.gainDb < 0 ? "cut" : area.gainDb > 0 ? "boost" : "";
        return (
          <g
            key={index}
            class={`area ${tone} ${index === selected ? "selected" : ""}`}
            role="listitem"
            aria-label={`${signed(area.gainDb)} dB at ${direction(area.azimuthDeg, area.elevationDeg)}`}
          >
            <path d={areaPath(area)} />
            {selected === undefined && (
              <text x={x} y={y - 22}>
                {signed(area.gainDb)} dB
              </text>
            )}
          </g>
        );
      })}
    </svg>
  );
}

/** Gets how far the finger has moved since it came down, in the map's units. */
type Pull = (moved: Point, gesture: string) => void;

function Grip(props: {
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

interface GripsProps {
  areas: readonly Area[];
  selected: number;
  onSelect: (index: number) => void;
  onChange: (index: number, figures: Partial<Area>, gesture: string) => void;
}

const across = ({ x }: Point): string => `${(100 * x) / MAP_WIDTH}%`;
const down = ({ y }: Point): string => `${(100 * y) / MAP_HEIGHT}%`;
const place = ({ azimuthDeg, elevationDeg }: Pick<Area, "azimuthDeg" | "elevationDeg">): Point =>
  project(azimuthDeg, elevationDeg);
const sum = (one: Point, other: Point): Point => ({ x: one.x + other.x, y: one.y + other.y });

function WidthGrip({
  area,
  onWidth,
}: {
  area: Area;
  onWidth: (widthDeg: number, gesture: string) => void;
}): JSX.Element {
  const [centre, edge, side] = [place(area), place(edgeOf(area)), gripSide(area)];
  const pull: Pull = (moved, gesture) => {
    const reached = sum(edge, moved);
    const crossed = side * moved.x < 0 && side * (reached.x - centre.x) < 0;
    onWidth(crossed ? 0 : Math.round(2 * separationDeg(area, unproject(reached))), gesture);
  };
  // It keeps a finger's width from the centre's grip, however narrow the area.
  const left = `${side > 0 ? "max" : "min"}(${across(edge)}, ${across(centre)} + ${46 * side}px)`;
  return (
    <Grip label="Widen the area" class="width" left={left} top={down(edge)} text="↔" onGrab={() => pull} />
  );
}

export function AreaGrips({ areas, selected, onSelect, onChange }: GripsProps): JSX.Element {
  const chosen = areas[selected];
  const grab = (area: Area, index: number): Pull => {
    onSelect(index);
    return (moved, gesture) => {
      const { azimuthDeg, elevationDeg } = unproject(sum(place(area), moved));
      onChange(
        index,
        { azimuthDeg: Math.round(azimuthDeg), elevationDeg: Math.round(elevationDeg) },
        gesture,
      );
    };
  };
  return (
    <div class="grips">
      {chosen && (
        <WidthGrip area={chosen} onWidth={(widthDeg, gesture) => onChange(selected, { widthDeg }, gesture)} />
      )}
      {areas.map((area, index) => (
        <Grip
          key={index}
          label={`Move area ${index + 1}`}
          class={index === selected ? "selected" : ""}
          left={across(place(area))}
          top={down(place(area))}
          text={String(index + 1)}
          onGrab={() => grab(area, index)}
        />
      ))}
    </div>
  );
}
