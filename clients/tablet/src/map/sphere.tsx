import type { Speaker } from "api/settings";
import type { ComponentChildren, JSX } from "preact";
import { METER_FLOOR_DB } from "../controls/parts";
import { clamp } from "../format";
import { isSilenced, speakerName } from "../room/layout";
import { meters } from "../state/link";
import { nearestTo, pointOf } from "./picking";
import { GRID, MAP_HEIGHT, MAP_WIDTH, OUTLINE, project, type Point } from "./projection";

const SIDES = [
  [180, "Back"],
  [90, "Left"],
  [0, "Front"],
  [-90, "Right"],
  [-180, "Back"],
] as const;
const MOST_NAMES = 40;

/** A subwoofer without a direction has no place on the sphere, and stands in a lower corner. */
function places(speakers: readonly Speaker[]): Point[] {
  let apart = 0;
  return speakers.map(({ azimuthDeg, elevationDeg, subwoofer }) =>
    subwoofer && azimuthDeg === undefined
      ? { x: 40 + 56 * apart++, y: MAP_HEIGHT - 50 }
      : // A draft's angle is NaN while it is being typed.
        project(azimuthDeg || 0, elevationDeg || 0),
  );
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
  /** Lies over it. */
  overlay?: ComponentChildren;
}

export function Sphere({
  label,
  speakers,
  playing,
  selected,
  onPick,
  children,
  overlay,
}: SphereProps): JSX.Element {
  const points = places(speakers);
  const pick = (event: JSX.TargetedMouseEvent<SVGSVGElement>): void => {
    const nearest = nearestTo(pointOf(event), points, 70, selected);
    if (nearest !== undefined) onPick?.(nearest);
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
            {/* A subwoofer may share its direction with another loudspeaker, so it goes round that one. */}
            {speaker.subwoofer ? (
              <rect x={-16} y={-16} width={32} height={32} rx={4} />
            ) : (
              <rect x={-12} y={-12} width={24} height={24} rx={12} />
            )}
            {(speakers.length <= MOST_NAMES || index === selected) && (
              <text y={speaker.subwoofer ? -22 : 29}>{speakerName(speaker).slice(0, 10)}</text>
            )}
          </g>
        ))}
      </svg>
      {overlay}
    </div>
  );
}
