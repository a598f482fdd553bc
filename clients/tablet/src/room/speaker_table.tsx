import { create } from "@bufbuild/protobuf";
import { EqBandSchema, type Layout, type Speaker } from "api/settings";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { NumberBox, type Unit } from "../controls/number_box";
import { mirrorImages, withAdded } from "./building";
import { EqEditor, changingBand, type BandsChange } from "./eq_editor";
import { inAngles, inCoordinates } from "./positions";

type Figure = readonly [
  "channel" | "azimuthDeg" | "elevationDeg" | "distanceM" | "xM" | "yM" | "zM" | "gainDb" | "delayMs",
  string,
  Unit,
];

const CHANNEL: Figure = ["channel", "Channel", "count"];
const ANGLES: Figure[] = [
  ["azimuthDeg", "Azimuth °", "degrees"],
  ["elevationDeg", "Elevation °", "degrees"],
  ["distanceM", "Distance m", "metres"],
];
const COORDINATES: Figure[] = [
  ["xM", "x m", "metres"],
  ["yM", "y m", "metres"],
  ["zM", "z m", "metres"],
];
const TUNING: Figure[] = [
  ["gainDb", "Gain dB", "decibels"],
  ["delayMs", "Delay ms", "milliseconds"],
];
const FLAGS = [
  ["invert", "Invert"],
  ["subwoofer", "Sub"],
] as const;

/** Names the first box whose text is no number. */
export function typingMistake({ speakers, listener }: Layout): string | undefined {
  if (Object.values(listener ?? {}).some(Number.isNaN)) return "The listener's place is not a number.";
  for (const [index, speaker] of speakers.entries()) {
    const figures = [CHANNEL, ...ANGLES, ...COORDINATES, ...TUNING];
    const [, title, unit] = figures.find(([figure]) => Number.isNaN(speaker[figure])) ?? [];
    if (title) return `Row ${index + 1}: ${title} is not a ${unit === "count" ? "whole " : ""}number.`;
  }
  return undefined;
}

interface RowProps {
  name: string;
  speaker: Speaker;
  /** The same with its place in the form that the table shows. It keeps its own form until that is typed in. */
  shown: Speaker;
  places: readonly Figure[];
  selected: boolean;
  onFocus: () => void;
  onChange: (speaker: Speaker) => void;
  /** Absent if it has a twin, or needs none. */
  onMirror?: () => void;
  onRemove: () => void;
}

function Row({
  name,
  speaker,
  shown,
  places,
  selected,
  onFocus,
  onChange,
  onMirror,
  onRemove,
}: RowProps): JSX.Element {
  const [equalising, setEqualising] = useState(false);
  const box = (from: Speaker, [figure, title, unit]: Figure): JSX.Element => (
    <div key={figure} data-title={title}>
      <NumberBox
        label={`${name}: ${title}`}
        unit={unit}
        value={from[figure]}
        onInput={(value) => onChange({ ...from, [figure]: value })}
      />
    </div>
  );
  const action = (title: string, text: string, onClick?: () => void, pressed?: boolean): JSX.Element => (
    <div key={title} data-title={title}>
      <button aria-label={`${name}: ${title}`} aria-pressed={pressed} disabled={!onClick} onClick={onClick}>
        {text}
      </button>
    </div>
  );
  const changeBands = (change: BandsChange): void =>
    onChange({ ...speaker, eq: change(speaker.eq).map((band) => create(EqBandSchema, band)) });
  return (
    <div
      class={selected ? "speaker-row selected" : "speaker-row"}
      role="group"
      aria-label={name}
      onFocusIn={onFocus}
    >
      <div data-title="Name">
        <input
          aria-label={`${name}: Name`}
          value={speaker.name ?? ""}
          onInput={(event) => onChange({ ...speaker, name: event.currentTarget.value })}
        />
      </div>
      {box(speaker, CHANNEL)}
      {places.map((figure) => box(shown, figure))}
      {TUNING.map((figure) => box(speaker, figure))}
      {FLAGS.map(([flag, title]) =>
        action(
          title,
          speaker[flag] ? "Yes" : "No",
          () => onChange({ ...speaker, [flag]: !speaker[flag] }),
          speaker[flag] ?? false,
        ),
      )}
      {action("EQ", String(speaker.eq.length), () => setEqualising(!equalising), equalising)}
      {action("Mirror", "↔", onMirror)}
      {action("Remove", "×", onRemove)}
      {equalising && (
        <EqEditor
          bands={speaker.eq}
          typing="onInput"
          onChange={(_, change) => changeBands(change)}
          onDrag={(index) => (fields) => changeBands(changingBand(index, fields))}
        />
      )}
    </div>
  );
}

function Headings({ places }: { places: readonly Figure[] }): JSX.Element {
  const titles = [CHANNEL, ...places, ...TUNING, ...FLAGS].map(([, title]) => title);
  return (
    <div class="headings" aria-hidden="true">
      {["Name", ...titles, "EQ", "Mirror", "Remove"].map((title) => (
        <span key={title}>{title}</span>
      ))}
    </div>
  );
}

interface TableProps {
  layout: Layout;
  coordinates: boolean;
  selected?: number;
  onFocus: (index: number) => void;
  onChange: (speakers: Speaker[]) => void;
}

export function SpeakerTable({ layout, coordinates, selected, onFocus, onChange }: TableProps): JSX.Element {
  const { speakers, listener } = layout;
  const places = coordinates ? COORDINATES : ANGLES;
  return (
    <div class="speaker-table">
      {speakers.length > 0 && <Headings places={places} />}
      {speakers.map((speaker, index) => {
        const images = mirrorImages(layout, [speaker]);
        return (
          <Row
            key={index}
            name={`Row ${index + 1}`}
            speaker={speaker}
            shown={(coordinates ? inCoordinates : inAngles)(speaker, listener)}
            places={places}
            selected={index === selected}
            onFocus={() => onFocus(index)}
            onChange={(changed) => onChange(speakers.map((each) => (each === speaker ? changed : each)))}
            onMirror={images.length > 0 ? () => onChange(withAdded(speakers, images)) : undefined}
            onRemove={() => onChange(speakers.filter((other) => other !== speaker))}
          />
        );
      })}
    </div>
  );
}
