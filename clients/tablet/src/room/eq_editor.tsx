import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { NumberBox, type Unit } from "../controls/number_box";
import { decibels, decimal } from "../format";
import { MUCH_LOUDER_DB } from "../state/changes";
import { EqCurve } from "./eq_curve";
import { isPass, type Band } from "./eq_response";

const TYPES = {
  peak: "Peak",
  low_shelf: "Low shelf",
  high_shelf: "High shelf",
  high_pass: "High-pass",
  low_pass: "Low-pass",
};
const FIGURES: [keyof Omit<Band, "type" | "$unknown">, string, Unit, (value: number) => string][] = [
  ["frequencyHz", "Frequency", "hertz", (value) => `${decimal(value, value < 100 ? 1 : 0)} Hz`],
  ["gainDb", "Gain", "decibels", decibels],
  ["q", "Q", "number", (value) => decimal(value, 2)],
];
/** New bands take these in turn, so that their handles do not cover each other. */
const START_HZ = [1000, 100, 5000, 300, 10000, 50, 2000, 180];

export type BandsChange = (bands: readonly Band[]) => Band[];

export const changingBand =
  (index: number, fields: Band): BandsChange =>
  (bands) =>
    bands.map((band, at) => (at === index ? { ...band, ...fields } : band));

function addingBand(bands: readonly Band[]): Band[] {
  const isFree = (start: number): boolean =>
    bands.every(({ frequencyHz = 0 }) => Math.abs(Math.log2(frequencyHz / start)) > 0.5);
  return [...bands, { type: "peak", frequencyHz: START_HZ.find(isFree) ?? 1000, gainDb: 0, q: 1.4 }];
}

/** A shelf or a pass would ring with a peak's Q. */
const retyped = (type: string): Band => ({
  type,
  ...(type !== "peak" && { q: 0.707 }),
  ...(isPass({ type }) && { gainDb: 0 }),
});

interface EqEditorProps {
  bands: readonly Band[];
  /** They shape the curve too, and cannot be edited here. */
  fixed?: readonly Band[];
  /** When a typed value counts: at each key, or when its box is left. */
  typing: "onInput" | "onCommit";
  onChange: (title: string, change: BandsChange) => void;
  onDrag: (index: number) => (fields: Band) => void;
}

export function EqEditor({ bands, fixed = [], typing, onChange, onDrag }: EqEditorProps): JSX.Element {
  const [chosen, setChosen] = useState(0);
  const index = Math.min(chosen, bands.length - 1);
  const band = bands[index];
  const name = `Band ${index + 1}`;
  const add = (): void => {
    setChosen(bands.length);
    onChange("Add a band", addingBand);
  };
  const remove = (): void =>
    onChange(`Remove band ${index + 1}`, (all) => all.filter((_, at) => at !== index));
  return (
    <div class="eq">
      <EqCurve bands={bands} fixed={fixed} selected={index} onSelect={setChosen} onDrag={onDrag} />
      <div class="row band-numbers">
        {bands.map((_, at) => (
          <button
            key={at}
            aria-label={`Band ${at + 1}`}
            aria-pressed={at === index}
            onClick={() => setChosen(at)}
          >
            {at + 1}
          </button>
        ))}
        <button onClick={add}>Add a band</button>
      </div>
      {band && (
        <div class="band" key={index}>
          <label>
            <small>Type</small>
            <select
              aria-label={`${name}: Type`}
              value={band.type ?? "peak"}
              onChange={({ currentTarget: list }) => {
                onChange(
                  `${name}: ${list.selectedOptions[0]?.text}`,
                  changingBand(index, retyped(list.value)),
                );
                list.value = band.type ?? "peak"; // Until the change has been made.
              }}
            >
              {Object.entries(TYPES).map(([type, text]) => (
                <option key={type} value={type}>
                  {text}
                </option>
              ))}
            </select>
          </label>
          {FIGURES.filter(([figure]) => figure !== "gainDb" || !isPass(band)).map(
            ([figure, title, unit, format]) => {
              const take = (value = NaN): void => {
                if (Number.isNaN(value)) return;
                onChange(`${name}: ${title} ${format(value)}`, changingBand(index, { [figure]: value }));
              };
              return (
                <label key={figure}>
                  <small>{title}</small>
                  <NumberBox
                    label={`${name}: ${title}`}
                    unit={unit}
                    value={band[figure]}
                    format={format}
                    {...{ [typing]: take }}
                  />
                </label>
              );
            },
          )}
          <button aria-label={`${name}: Remove`} onClick={remove}>
            ×
          </button>
        </div>
      )}
      {band && (
        <p class="hint">
          One drag raises a band by {MUCH_LOUDER_DB} dB at most. A higher Q makes it narrower.
        </p>
      )}
    </div>
  );
}
