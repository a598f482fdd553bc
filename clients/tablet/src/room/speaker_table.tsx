import { create } from "@bufbuild/protobuf";
import { SpeakerSchema, type Speaker } from "api/settings";
import type { JSX } from "preact";
import { NumberBox } from "../controls/number_box";

const FIGURES = [
  ["channel", "Channel", "count"],
  ["azimuthDeg", "Azimuth °", "degrees"],
  ["elevationDeg", "Elevation °", "degrees"],
  ["distanceM", "Distance m", "metres"],
  ["gainDb", "Gain dB", "decibels"],
  ["delayMs", "Delay ms", "milliseconds"],
] as const;
const FLAGS = [
  ["invert", "Invert"],
  ["subwoofer", "Subwoofer"],
] as const;

/** Names the first box whose text is no number. */
export function typingMistake(speakers: readonly Speaker[]): string | undefined {
  for (const [index, speaker] of speakers.entries()) {
    const [, title, unit] = FIGURES.find(([figure]) => Number.isNaN(speaker[figure])) ?? [];
    if (title) return `Row ${index + 1}: ${title} is not a ${unit === "count" ? "whole " : ""}number.`;
  }
  return undefined;
}

interface RowProps {
  name: string;
  speaker: Speaker;
  onFocus: () => void;
  onChange: (fields: Partial<Speaker>) => void;
  onRemove: () => void;
}

function Row({ name, speaker, onFocus, onChange, onRemove }: RowProps): JSX.Element {
  return (
    <div class="speaker-row" role="group" aria-label={name} onFocusIn={onFocus}>
      <div data-title="Name">
        <input
          aria-label={`${name}: Name`}
          value={speaker.name ?? ""}
          onInput={(event) => onChange({ name: event.currentTarget.value })}
        />
      </div>
      {FIGURES.map(([figure, title, unit]) => (
        <div key={figure} data-title={title}>
          <NumberBox
            label={`${name}: ${title}`}
            unit={unit}
            value={speaker[figure]}
            onInput={(value) => onChange({ [figure]: value })}
          />
        </div>
      ))}
      {FLAGS.map(([flag, title]) => (
        <div key={flag} data-title={title}>
          <button
            aria-label={`${name}: ${title}`}
            aria-pressed={speaker[flag] ?? false}
            onClick={() => onChange({ [flag]: !speaker[flag] })}
          >
            {speaker[flag] ? "Yes" : "No"}
          </button>
        </div>
      ))}
      <div>
        <button aria-label={`${name}: Remove`} onClick={onRemove}>
          ×
        </button>
      </div>
    </div>
  );
}

interface TableProps {
  speakers: readonly Speaker[];
  onFocus: (index: number) => void;
  onChange: (speakers: Speaker[]) => void;
}

export function SpeakerTable({ speakers, onFocus, onChange }: TableProps): JSX.Element {
  const channel = Math.max(0, ...speakers.map((speaker) => speaker.channel || 0)) + 1;
  return (
    <>
      <div class="speaker-table">
        {speakers.map((speaker, index) => (
          <Row
            key={index}
            name={`Row ${index + 1}`}
            speaker={speaker}
            onFocus={() => onFocus(index)}
            onChange={(fields) =>
              onChange(speakers.map((each, at) => (at === index ? { ...each, ...fields } : each)))
            }
            onRemove={() => onChange(speakers.filter((other) => other !== speaker))}
          />
        ))}
      </div>
      <button
        onClick={() =>
          onChange([...speakers, create(SpeakerSchema, { channel, azimuthDeg: 0, elevationDeg: 0 })])
        }
      >
        Add a loudspeaker
      </button>
    </>
  );
}
