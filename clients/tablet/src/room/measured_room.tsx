// What a measurement proposes, with the choices that shape it.

import type { MessageInitShape } from "@bufbuild/protobuf";
import type { Measurement, RoomOptionsSchema, Verification } from "api/measurement";
import type { JSX } from "preact";
import { Toggle } from "../controls/choices";
import { NumberBox, type Unit } from "../controls/number_box";
import { Card, Label, Remark, Warnings } from "../controls/parts";
import { counted, decimal } from "../format";
import { confirmChange } from "../state/changes";
import { daemon } from "../state/client";
import { attempt } from "../state/edits";
import { download } from "../state/files";
import { measure } from "./measuring";
import { Segments } from "./segments";

export type Options = MessageInitShape<typeof RoomOptionsSchema>;
export const PROPOSAL = "Proposal";

const FIGURES = [
  ["frontChannel", "Front", "The channel that is straight ahead.", "count"],
  ["distanceChannel", "Taped channel", "One distance gives all the others.", "count"],
  ["distanceM", "Its distance", "From the microphone, in metres.", "metres"],
  ["tiltDbPerOctave", "Tilt", "Of the target, in dB an octave. Below 0 is darker.", "decibels"],
] as const satisfies readonly (readonly [keyof Options, string, string, Unit])[];

/** Half a distance is none. */
export const forRequest = (options: Options): Options =>
  options.distanceM === undefined || options.distanceChannel === undefined
    ? { ...options, distanceM: undefined, distanceChannel: undefined }
    : options;

async function keepReport(options: Options): Promise<void> {
  const answer = await attempt(PROPOSAL, (call) =>
    daemon.getMeasurement({ options, withReport: true }, call),
  );
  if (answer) download(`sectord-room-${new Date().toISOString().slice(0, 10)}.html`, answer.report);
}

function Verdict({ verification }: { verification: Verification }): JSX.Element {
  const { misses, arrivalSpreadMs, levelErrorDb, responseErrorDb } = verification;
  return (
    <Card title={misses.length === 0 ? "Verified" : "Verified, with misses"}>
      <p>
        Arrivals agree within {decimal(arrivalSpreadMs, 3)} ms and levels within {decimal(levelErrorDb, 1)}{" "}
        dB. Responses are within {decimal(responseErrorDb, 1)} dB of the target.
      </p>
      <Warnings texts={misses} />
    </Card>
  );
}

interface MeasuredRoomProps {
  measurement: Measurement;
  options: Options;
  onChange: (options: Options) => void;
}

export function MeasuredRoom({ measurement, options, onChange }: MeasuredRoomProps): JSX.Element {
  const { proposal, verification, faults, speakers, positions } = measurement;
  const problems = speakers
    .filter(({ problem }) => problem)
    .map((each) => `channel ${each.channel}: ${each.problem}`);
  const apply = (): void =>
    void confirmChange({
      key: PROPOSAL,
      title: proposal?.newRoom ? "Play the measured room" : "Correct the present room",
      action: "Apply",
      note: () => "Undo takes it back in one step.",
      call: (guard, call) => daemon.applyMeasurement({ options: forRequest(options), ...guard }, call),
    });
  const flag = (name: "equalise" | "repatch", label: string): JSX.Element => (
    <Toggle
      label={label}
      on={options[name] ?? true}
      onFlip={() => onChange({ ...options, [name]: !(options[name] ?? true) })}
    />
  );
  return (
    <>
      {verification && <Verdict verification={verification} />}
      <Card
        title={PROPOSAL}
        help={`From ${counted(positions, "position")} of the microphone. Nothing plays until you apply it.`}
      >
        <Warnings
          texts={[
            ...problems,
            ...faults.map(({ text }) => text),
            ...(proposal?.notes ?? []),
            proposal?.problem ?? "",
          ].filter(Boolean)}
        />
        <div class="row even">
          <button onClick={() => void keepReport(forRequest(options))}>Report</button>
          <button onClick={() => void measure("verify")}>Verify</button>
          <button class="primary" disabled={!proposal?.settings} onClick={apply}>
            Apply
          </button>
        </div>
        <Remark id={PROPOSAL} />
        <Segments
          label="Kind of room"
          value={proposal?.newRoom ?? false}
          options={[
            [false, "Correct this room"],
            [true, "New room"],
          ]}
          onChange={(isNew) => onChange({ ...options, room: isNew ? "new" : "present" })}
        />
        {FIGURES.map(([name, label, help, unit]) => (
          <div class="label" key={name}>
            <Label text={label} help={help} />
            <NumberBox
              label={label}
              unit={unit}
              value={options[name]}
              onCommit={(value) => onChange({ ...options, [name]: Number.isNaN(value) ? undefined : value })}
            />
          </div>
        ))}
        {flag("equalise", "Equalise")}
        {faults.some(({ kind }) => kind === "swapped") &&
          flag("repatch", "Put swapped cables right in the patch")}
        <button onClick={() => void measure("position")}>Add a position, for the EQ</button>
      </Card>
    </>
  );
}
