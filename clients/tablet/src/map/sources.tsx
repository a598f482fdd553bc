// The tracked sources: a numbered ring each, which dims while its source pauses.

import type { JSX } from "preact";
import { clamp, direction } from "../format";
import { analysis } from "../state/link";
import { MAP_HEIGHT, MAP_WIDTH, project } from "./projection";

/** A source this far under the whole field, or in this much silence, has paused. */
const PAUSED_UNDER_DB = 35;
const QUIETEST_FIELD_DB = -70;

export function Sources(): JSX.Element {
  const report = analysis.value;
  const fieldDb = Math.max(report?.energyDb ?? QUIETEST_FIELD_DB, QUIETEST_FIELD_DB);
  return (
    <svg class="sources" viewBox={`0 0 ${MAP_WIDTH} ${MAP_HEIGHT}`} role="list" aria-label="Tracked sources">
      {report?.sources.map(({ id, azimuthDeg, elevationDeg, levelDb }) => {
        const { x, y } = project(azimuthDeg, elevationDeg);
        return (
          <g
            key={id}
            class="source"
            role="listitem"
            aria-label={`Source ${id}, ${direction(azimuthDeg, elevationDeg)}`}
            transform={`translate(${x.toFixed(1)} ${y.toFixed(1)})`}
            opacity={clamp(1.4 + (levelDb - fieldDb) / PAUSED_UNDER_DB, 0.35).toFixed(2)}
          >
            <circle r={24} />
            <text y={-32}>{id}</text>
          </g>
        );
      })}
    </svg>
  );
}
