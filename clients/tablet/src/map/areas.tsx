// Gains by direction on the map: their shapes, and the grips that move and widen them.

import type { JSX } from "preact";
import { direction, signed } from "../format";
import { areaPath, edgeOf, gripSide, separationDeg, type Area } from "./area_shape";
import { Grip, across, carrying, down, place, sum, type Pull } from "./grip";
import { MAP_HEIGHT, MAP_WIDTH, project, unproject } from "./projection";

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

interface GripsProps {
  areas: readonly Area[];
  selected: number;
  onSelect: (index: number) => void;
  onChange: (index: number, figures: Partial<Area>, gesture: string) => void;
}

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
    return carrying(area, (to, gesture) => onChange(index, to, gesture));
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
