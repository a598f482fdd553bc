import { EqBandSchema } from "api/settings";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { clamp, decibels, hertz, signed } from "../format";
import { nearestTo, pointOf } from "../map/picking";
import type { Point } from "../map/projection";
import { MUCH_LOUDER_DB } from "../state/changes";
import { limits } from "../state/limits";
import { readOnly, status } from "../state/link";
import { isPass, responseDb, type Band } from "./eq_response";

const WIDTH = 400;
const HEIGHT = 200;
const [LOWEST_HZ, HIGHEST_HZ] = [20, 20000];
const [LOWEST_DB, HIGHEST_DB] = [-24, 18];
const TICKS_HZ = [50, 100, 200, 500, 1000, 2000, 5000, 10000];
const TICKS_DB = [-18, -12, -6, 0, 6, 12];
const HANDLE_RADIUS = 11;
/** For a finger, even on a phone. */
const GRIP_RADIUS = 29;
const SLACK = 6;

const OCTAVES = Math.log2(HIGHEST_HZ / LOWEST_HZ);
const xOf = (frequencyHz: number): number => (WIDTH * Math.log2(frequencyHz / LOWEST_HZ)) / OCTAVES;
const yOf = (gainDb: number): number => (HEIGHT * (HIGHEST_DB - gainDb)) / (HIGHEST_DB - LOWEST_DB);

function curveOf(bands: readonly Band[], sampleRate: number): string {
  const evenly = Array.from({ length: 201 }, (_, step) => LOWEST_HZ * 2 ** ((OCTAVES * step) / 200));
  // A narrow band would fall between those.
  const frequencies = [...evenly, ...bands.map(({ frequencyHz = 1000 }) => frequencyHz)].sort(
    (a, b) => a - b,
  );
  const points = frequencies.map((frequencyHz) => {
    const y = clamp(yOf(responseDb(bands, frequencyHz, sampleRate)), -HEIGHT, 2 * HEIGHT);
    return `${xOf(frequencyHz).toFixed(2)} ${y.toFixed(2)}`;
  });
  return `M${points.join("L")}`;
}

const handleOf = (band: Band): Point => ({
  x: clamp(xOf(band.frequencyHz ?? 1000), HANDLE_RADIUS, WIDTH - HANDLE_RADIUS),
  y: clamp(yOf(isPass(band) ? 0 : (band.gainDb ?? 0)), HANDLE_RADIUS, HEIGHT - HANDLE_RADIUS),
});

/** By how far the finger has gone, and not to where it is, so that nothing jumps. */
function moved(band: Band, across: number, down: number): Band {
  const { frequencyHz = 1000, gainDb = 0 } = band;
  const reachedHz = frequencyHz * 2 ** ((OCTAVES * across) / WIDTH);
  const reachedDb = gainDb - ((HIGHEST_DB - LOWEST_DB) * down) / HEIGHT;
  const deepestDb = limits(EqBandSchema.field.gainDb).min;
  // The finger may have meant to scroll.
  const highestDb = Math.min(gainDb + MUCH_LOUDER_DB, Math.max(gainDb, HIGHEST_DB));
  return {
    frequencyHz: Number(clamp(reachedHz, LOWEST_HZ, HIGHEST_HZ).toPrecision(3)),
    ...(!isPass(band) && { gainDb: Math.round(2 * clamp(reachedDb, deepestDb, highestDb)) / 2 }),
  };
}

function Axes(): JSX.Element {
  return (
    <g>
      <path
        class="grid"
        d={
          TICKS_HZ.map((tick) => `M${xOf(tick)} 0V${HEIGHT}`).join("") +
          TICKS_DB.map((tick) => `M0 ${yOf(tick)}H${WIDTH}`).join("")
        }
      />
      <path class="zero" d={`M0 ${yOf(0)}H${WIDTH}`} />
      {TICKS_HZ.map((tick) => (
        <text key={tick} class="hertz" x={xOf(tick)} y={HEIGHT - 4}>
          {tick < 1000 ? tick : `${tick / 1000}k`}
        </text>
      ))}
      {TICKS_DB.map((tick) => (
        <text key={tick} class="decibels" x={4} y={yOf(tick) - 2}>
          {tick === 0 ? "0 dB" : signed(tick)}
        </text>
      ))}
    </g>
  );
}

interface EqCurveProps {
  bands: readonly Band[];
  /** They shape the curve too, and have no handles. */
  fixed: readonly Band[];
  selected: number;
  onSelect: (index: number) => void;
  /** Is called when a drag begins, and returns what takes its moves. */
  onDrag: (index: number) => (fields: Band) => void;
}

export function EqCurve({ bands, fixed, selected, onSelect, onDrag }: EqCurveProps): JSX.Element {
  const drag = useRef<{
    pointer: number;
    from: Point;
    index: number;
    band: Band;
    take?: (to: Band) => void;
  }>();
  const sampleRate = status.peek()?.sampleRate || 48000;
  const handles = bands.map(handleOf);
  const grab = (event: JSX.TargetedPointerEvent<SVGGElement>): void => {
    const from = pointOf(event);
    const index = nearestTo(from, handles, Infinity) ?? 0;
    const band = bands[index];
    if (!band || drag.current) return;
    onSelect(index);
    if (readOnly.value) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    drag.current = { pointer: event.pointerId, from, index, band };
  };
  const pull = (event: JSX.TargetedPointerEvent<SVGGElement>): void => {
    const held = drag.current;
    if (held?.pointer !== event.pointerId) return;
    const { x, y } = pointOf(event);
    const [across, down] = [x - held.from.x, y - held.from.y];
    if (!held.take && Math.hypot(across, down) <= SLACK) return;
    held.take ??= onDrag(held.index);
    held.take(moved(held.band, across, down));
  };
  const letGo = (event: PointerEvent): void => {
    if (drag.current?.pointer === event.pointerId) drag.current = undefined;
  };
  return (
    <svg class="eq-curve" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="group" aria-label="Equaliser curve">
      <Axes />
      {fixed.length > 0 && <path class="fixed" d={curveOf(fixed, sampleRate)} />}
      <path class="total" d={curveOf([...fixed, ...bands], sampleRate)} />
      <g
        onPointerDown={grab}
        onPointerMove={pull}
        onLostPointerCapture={letGo}
        // Browsers differ on touch-action inside an SVG. A touch beside the handles still scrolls.
        onTouchStart={(event) => event.preventDefault()}
      >
        {bands.map((band, index) => (
          <g
            key={index}
            class={index === selected ? "handle selected" : "handle"}
            role="img"
            aria-label={`Band ${index + 1}: ${hertz(band.frequencyHz ?? 0)}, ${decibels(band.gainDb ?? 0)}`}
            transform={`translate(${handles[index]?.x} ${handles[index]?.y})`}
          >
            <circle class="touch-area" r={GRIP_RADIUS} />
            <circle r={HANDLE_RADIUS} />
            <text y={4.5}>{index + 1}</text>
          </g>
        ))}
      </g>
    </svg>
  );
}
