import type { Speaker } from "api/settings";
import type { ComponentChildren, JSX } from "preact";
import { METER_FLOOR_DB } from "../controls/parts";
import { clamp } from "../format";
import { isSilenced, speakerName } from "../room/layout";
import { meters } from "../state/link";
import { GRID, MAP_HEIGHT, MAP_WIDTH, OUTLINE, project, type Point } from "./projection";

const SIDES = [
  [180, "Back"],
  [90, "Left"],
  [0, "Front"],
  [-90, "Right"],
  [-180, "Back"],
] as const;
const MOST_NAMES = 40;

/** Subwoofers have no place on the sphere, and stand in its lower corners. */
function places(speakers: readonly Speaker[]): Point[] {
  const taken = { left: 0, right: 0 };
  return speakers.map(({ azimuthDeg, elevationDeg, subwoofer }) => {
    // A draft's angle is NaN while it is being typed.
    if (!subwoofer) return project(azimuthDeg || 0, elevationDeg || 0);
    const left = project(azimuthDeg || 0).x <= MAP_WIDTH / 2;
    const inset = 40 + 56 * taken[left ? "left" : "right"]++;
    return { x: left ? inset : MAP_WIDTH - inset, y: MAP_HEIGHT - 70 };
  });
}

function Levels({ speakers }: { speakers: readonly Speaker[] }): JSX.Element {
  const levels = meters.value;
  return (
    <g>
      {places(speakers).map(({ x, y }, index) => {
        const channel = speakers[index]?.channel ?? 0;
        const level = clamp(1 - (levels?.outputs[channel - 1]?.rmsDb ?? -200) / METER_FLOOR_DB);
        return (
          <circle
            key={index}
            class={channel === levels?.noiseChannel ? "level noise" : "level"}
            cx={x}
            cy={y}
            r={(11 * Math.min(1.3 * level, 1)).toFixed(1)}
            opacity={level.toFixed(2)}
          />
        );
      })}
    </g>
  );
}

interface SphereProps {
  label: string;
  speakers: readonly Speaker[];
  /** Whether these loudspeakers are the ones that play, and so have levels. */
  playing?: boolean;
  selected?: number;
  /** Gets the index of the loudspeaker nearest to a tap. */
  onPick?: (index: number) => void;
  /** Lies under the grid. */
  children?: ComponentChildren;
}

export function Sphere({ label, speakers, playing, selected, onPick, children }: SphereProps): JSX.Element {
  const points = places(speakers);
  const pick = (event: JSX.TargetedMouseEvent<SVGSVGElement>): void => {
    const tap = new DOMPoint(event.clientX, event.clientY).matrixTransform(
      event.currentTarget.getScreenCTM()?.inverse(),
    );
    const distances = points.map(({ x, y }) => Math.hypot(x - tap.x, y - tap.y));
    const nearest = Math.min(...distances);
    if (nearest < 70) onPick?.(distances.indexOf(nearest));
  };
  return (
    <div class="sphere">
      {children}
      <svg viewBox={`0 0 ${MAP_WIDTH} ${MAP_HEIGHT}`} role="img" aria-label={label} onClick={pick}>
        <path class="grid" d={GRID} />
        <path class="outline" d={OUTLINE} />
        {SIDES.map(([azimuthDeg, side]) => (
          <text key={azimuthDeg} class="side" x={project(azimuthDeg).x} y={MAP_HEIGHT - 4}>
            {side}
          </text>
        ))}
        {playing && <Levels speakers={speakers} />}
        {speakers.map((speaker, index) => (
          <g
            key={index}
            class={`speaker ${index === selected ? "selected" : ""} ${playing && isSilenced(speaker.channel) ? "silenced" : ""}`}
            transform={`translate(${points[index]?.x} ${points[index]?.y})`}
          >
            <rect x={-12} y={-12} width={24} height={24} rx={speaker.subwoofer ? 5 : 12} />
            {(speakers.length <= MOST_NAMES || index === selected) && (
              <text y={29}>{speakerName(speaker).slice(0, 10)}</text>
            )}
          </g>
        ))}
      </svg>
    </div>
  );
}
