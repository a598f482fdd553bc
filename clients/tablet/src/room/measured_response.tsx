import type { MeasuredSpeaker, Measurement } from "api/measurement";
import type { JSX } from "preact";
import { Card } from "../controls/parts";
import { clamp, decibels, decimal, direction, hertz, percent, signed } from "../format";

const [WIDTH, HEIGHT] = [480, 240];
const [TOP_DB, BOTTOM_DB] = [15, -21];
const GRID_HZ = [50, 100, 200, 500, 1000, 2000, 5000, 10000];
const GRID_DB = [12, 6, 0, -6, -12, -18];

const xOf = (frequencyHz: number): number => (WIDTH * Math.log10(frequencyHz / 20)) / 3;
const yOf = (levelDb: number): number => HEIGHT * clamp((TOP_DB - levelDb) / (TOP_DB - BOTTOM_DB));

function facts(speaker: MeasuredSpeaker): string {
  return [
    speaker.subwoofer && "Subwoofer",
    speaker.located && direction(speaker.azimuthDeg, speaker.elevationDeg),
    speaker.distanceM !== undefined && `${decimal(speaker.distanceM, 2)} m`,
    `${signed(speaker.arrivalMs, 2)} ms`,
    decibels(speaker.levelDb),
    speaker.inverted && "inverted",
    `trust ${percent(speaker.trust)}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

export function MeasuredResponse(props: { measurement: Measurement; speaker: MeasuredSpeaker }): JSX.Element {
  const { frequenciesHz, verification } = props.measurement;
  const { speaker } = props;
  const verified = verification?.speakers.find(({ channel }) => channel === speaker.channel);
  // Each curve stands against its own target, so that a trim does not move it.
  const path = (of: MeasuredSpeaker, curve: readonly number[]): string => {
    const zeroDb = of.targetDb[frequenciesHz.indexOf(1000)] ?? of.levelDb;
    return curve
      .map((levelDb, at) => `${at ? "L" : "M"}${xOf(frequenciesHz[at] ?? 20)} ${yOf(levelDb - zeroDb)}`)
      .join("");
  };
  return (
    <Card title={`Channel ${speaker.channel}`} help={facts(speaker)}>
      <svg
        class="eq-curve"
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        role="img"
        aria-label="Response before and after"
      >
        {GRID_HZ.map((each) => (
          <g key={each}>
            <path class="grid" d={`M${xOf(each)} 0V${HEIGHT}`} />
            <text x={xOf(each)} y={HEIGHT - 4}>
              {hertz(each)}
            </text>
          </g>
        ))}
        {GRID_DB.map((each) => (
          <g key={each}>
            <path class="grid" d={`M0 ${yOf(each)}H${WIDTH}`} />
            <text class="decibels" x={3} y={yOf(each) - 3}>
              {signed(each)}
            </text>
          </g>
        ))}
        <path class="fixed" d={path(speaker, speaker.targetDb)} />
        <path class="before" d={path(speaker, speaker.responseDb)} />
        <path
          class="total"
          d={verified ? path(verified, verified.responseDb) : path(speaker, speaker.expectedDb)}
        />
      </svg>
      <p class="hint">
        <span class="before">Before</span> ·{" "}
        <span class="after">After, {verified ? "measured" : "expected"}</span> · the target is dashed
      </p>
    </Card>
  );
}
