import type { Speaker } from "api/settings";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { nearestTo, pointOf } from "../map/picking";
import { status } from "../state/link";
import { isSilenced } from "./layout";
import { PLAN_HALF, planGeometry, type Layer, type Mark } from "./plan_geometry";

/** Each has a radius of about 1. Shapes tell them apart where colours cannot. */
const LAYERS: Record<Layer, { name: string; outline: string }> = {
  ear: { name: "Ear height", outline: "M-1 0A1 1 0 0 1 1 0A1 1 0 0 1 -1 0Z" },
  above: { name: "Above", outline: "M0 -1.25L1 -0.3V0.8H-1V-0.3Z" },
  below: { name: "Below", outline: "M0 1.25L1 0.3V-0.8H-1V0.3Z" },
  subwoofer: { name: "Subwoofer", outline: "M-0.9 -0.9H0.9V0.9H-0.9Z" },
};
const SIDES = [
  ["Front", 0, 13 - PLAN_HALF],
  ["Back", 0, PLAN_HALF - 4],
] as const;
const TAP_REACH = 45;

function Legend({ marks }: { marks: readonly Mark[] }): JSX.Element {
  const layers = Object.entries(LAYERS).filter(([layer]) => marks.some((mark) => mark.layer === layer));
  return (
    <p class="plan-legend hint">
      {layers.map(([layer, { name, outline }]) => (
        <span key={layer} class={`symbol ${layer}`}>
          <svg viewBox="-1.4 -1.4 2.8 2.8" aria-hidden="true">
            <path d={outline} />
          </svg>
          {name}
        </span>
      ))}
    </p>
  );
}

export interface PlanProps {
  label: string;
  /** With angles, not coordinates. */
  speakers: readonly Speaker[];
  /** Whether these are the ones that play, and so can be silenced or carry test noise. */
  playing?: boolean;
  selected?: number;
  onPick?: (index: number) => void;
}

export function Plan({ label, speakers, playing, selected, onPick }: PlanProps): JSX.Element {
  const { marks, markRadius, circles } = useMemo(() => planGeometry(speakers), [speakers]);
  const pick = (event: JSX.TargetedMouseEvent<SVGSVGElement>): void => {
    const places = marks.map(({ at }) => at);
    const nearest = nearestTo(pointOf(event), places, TAP_REACH, selected);
    if (nearest !== undefined) onPick?.(nearest);
  };
  const stateOf = (index: number, channel?: number): string =>
    [
      index === selected && "selected",
      playing && isSilenced(channel) && "silenced",
      playing && status.value?.noiseChannel === channel && "noise",
    ]
      .filter(Boolean)
      .join(" ");
  return (
    <div class="plan">
      <svg
        viewBox={`${-PLAN_HALF} ${-PLAN_HALF} ${2 * PLAN_HALF} ${2 * PLAN_HALF}`}
        role="img"
        aria-label={label}
        onClick={pick}
      >
        {circles.map(({ radius, metres }) => (
          <g key={radius} class="distance">
            <circle r={radius} />
            {metres && (
              <text x={0.29 * radius} y={0.96 * radius - 3}>
                {metres} m
              </text>
            )}
          </g>
        ))}
        {SIDES.map(([side, x, y]) => (
          <text key={side} x={x} y={y}>
            {side}
          </text>
        ))}
        <path class="listener" d="M0 -9L6 6L0 3L-6 6Z" />
        {marks.map(
          ({ spot, at }, index) =>
            spot && <path key={index} class="leader" d={`M${at.x} ${at.y}L${spot.x} ${spot.y}`} />,
        )}
        {marks.map(({ layer, at }, index) => (
          <g
            key={index}
            class={`symbol ${layer} ${stateOf(index, speakers[index]?.channel)}`}
            transform={`translate(${at.x} ${at.y})`}
          >
            <path d={LAYERS[layer].outline} transform={`scale(${markRadius})`} />
            <text y={0.37 * markRadius} font-size={1.05 * markRadius}>
              {speakers[index]?.channel || "?"}
            </text>
          </g>
        ))}
        {marks.some(({ spot }) => !spot) && (
          <text class="apart" x={8 - PLAN_HALF} y={PLAN_HALF - 6}>
            No direction
          </text>
        )}
      </svg>
      <Legend marks={marks} />
    </div>
  );
}
