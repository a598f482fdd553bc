import type { JSX } from "preact";
import { clamp, decimal } from "../format";
import { meters } from "../state/link";
import { peaks, type Peak, type Side } from "../state/peaks";
import { METER_FLOOR_DB } from "./parts";

const QUIETEST_READING_DB = -120;
/** With more channels than this, only some are numbered. */
const MOST_NUMBERS = { wide: 32, narrow: 12 };

/** The way down from the top of the scale. */
const depth = (db = METER_FLOOR_DB): string => `${(100 * clamp(db / METER_FLOOR_DB)).toFixed(1)}%`;

export const reading = (db = -Infinity, digits = 0): string =>
  db < QUIETEST_READING_DB ? "−∞" : decimal(db, digits);

export const peakText = ({ channel, db }: Peak): string =>
  db < QUIETEST_READING_DB ? "no signal" : `${reading(db, 1)} dBFS on ${channel}`;

interface BridgeProps {
  label: string;
  side: Side;
  channels: readonly number[];
  tickDb: number;
  isSilenced?: (channel: number) => boolean;
}

function Bar({ side, channel }: { side: Side; channel: number }): JSX.Element {
  const peakDb = meters.value?.[side][channel - 1]?.peakDb;
  const heldDb = peaks[side].value[channel - 1];
  return (
    <>
      <span
        class="unlit"
        style={{ transform: `scaleY(${clamp((peakDb ?? -Infinity) / METER_FLOOR_DB).toFixed(3)})` }}
      />
      <span class="held" style={{ transform: `translateY(${depth(heldDb)})` }} />
    </>
  );
}

/** A peak meter for each channel, on one scale in dBFS. */
export function MeterBridge({ label, side, channels, tickDb, isSilenced }: BridgeProps): JSX.Element {
  const ticks = Array.from({ length: Math.ceil(-METER_FLOOR_DB / tickDb) }, (_, index) => -index * tickDb);
  const thinned = (index: number): string =>
    Object.entries(MOST_NUMBERS)
      .map(([width, most]) => (index % Math.ceil(channels.length / most) === 0 ? width : ""))
      .join(" ");
  return (
    <div class="bridge" role="img" aria-label={label}>
      {channels.map((channel, index) => (
        <div key={channel} class={isSilenced?.(channel) ? "strip silenced" : "strip"}>
          <div class="lamp">
            <Bar side={side} channel={channel} />
          </div>
          <small class={thinned(index)}>{channel}</small>
        </div>
      ))}
      {ticks.map((db) => (
        <div key={db} class="mark" style={{ top: depth(db) }}>
          <small>{decimal(db)}</small>
        </div>
      ))}
    </div>
  );
}
