import type { MessageInitShape } from "@bufbuild/protobuf";
import type { ControlPlaybackRequestSchema, Playback } from "api/takes";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Toggle } from "../controls/choices";
import { Card, Remark, TwoTaps } from "../controls/parts";
import { changeList } from "../controls/saved_item";
import { TextField } from "../controls/text_field";
import { clock, seconds } from "../format";
import { ask } from "../state/changes";
import { daemon } from "../state/client";
import { settings, status } from "../state/link";

const RECORD = "Record";
const PLAYBACK = "Playback";

export function Recorder({ timeLeftS }: { timeLeftS?: number }): JSX.Element {
  const [name, setName] = useState("");
  const [wantsAmbix, setWantsAmbix] = useState(false);
  const [withLoudspeakers, setWithLoudspeakers] = useState(false);
  const recording = status.value?.recording;
  const hasAmbix = settings.value?.ambixOutput ?? false;
  const room = recording?.timeLeftS ?? timeLeftS;
  const start = async (): Promise<void> => {
    const request = { name: name.trim(), withAmbix: hasAmbix && wantsAmbix, withLoudspeakers };
    if (await changeList(RECORD, (options) => daemon.startRecording(request, options))) setName("");
  };
  const mark = (text: string): Promise<boolean> =>
    changeList(RECORD, (options) => daemon.markRecording({ text }, options));
  return (
    <Card title="Recording" aside={room !== undefined && <span class="hint">Room for {clock(room)}</span>}>
      {recording ? (
        <>
          <p class="recording" role="status">
            {recording.name} · {clock(recording.lengthS)}
            {recording.lostS > 0 && ` · ${seconds(recording.lostS)} lost`}
          </p>
          <div class="row even">
            <button onClick={() => void mark("")}>Mark</button>
            <TwoTaps
              label="Stop recording"
              confirm="Stop?"
              onConfirm={() => void changeList(RECORD, (options) => daemon.stopRecording({}, options))}
            />
          </div>
          <TextField label="Marker with a text" value="" action="Add" onSubmit={mark} />
        </>
      ) : (
        <>
          <div class="row">
            <input
              class="grow"
              aria-label="Name of the new take"
              placeholder="Name, or else the time"
              value={name}
              onInput={(event) => setName(event.currentTarget.value)}
            />
            <button class="primary" onClick={() => void start()}>
              Record
            </button>
          </div>
          <Toggle
            label="With the loudspeakers' signals"
            on={withLoudspeakers}
            onFlip={() => setWithLoudspeakers(!withLoudspeakers)}
          />
          {hasAmbix && (
            <Toggle label="With AmbiX" on={wantsAmbix} onFlip={() => setWantsAmbix(!wantsAmbix)} />
          )}
        </>
      )}
      <Remark id={RECORD} />
    </Card>
  );
}

const control = (request: MessageInitShape<typeof ControlPlaybackRequestSchema>): Promise<boolean> =>
  changeList(PLAYBACK, (options) => daemon.controlPlayback(request, options));

async function goLive(): Promise<void> {
  const note = "The microphone will reach the loudspeakers. If they are in one room, it may howl.";
  if (await ask({ title: "Return to the live microphone", action: "Go live", note }))
    await changeList(PLAYBACK, (options) => daemon.goLive({}, options));
}

function Playing({ playback }: { playback: Playback }): JSX.Element {
  const { names, item, positionS, lengthS, loop } = playback;
  const [sought, setSought] = useState<number>();
  const still = playback.paused || playback.ended;
  return (
    <>
      <p role="status">
        {playback.ended ? "Ended: " : names.length > 1 && `${item} of ${names.length}: `}
        {names[item - 1]} · {clock(sought ?? positionS)} of {clock(lengthS)}
      </p>
      <input
        type="range"
        class="position"
        aria-label="Position"
        max={Math.floor(lengthS * 10) / 10}
        step={0.1}
        value={sought ?? positionS}
        onInput={(event) => setSought(event.currentTarget.valueAsNumber)}
        onChange={(event) =>
          void control({ positionS: event.currentTarget.valueAsNumber }).then(() => setSought(undefined))
        }
      />
      <div class="row even">
        <button onClick={() => void control({ item: positionS > 2 ? item : Math.max(item - 1, 1) })}>
          Back
        </button>
        <button class="primary" onClick={() => void control({ paused: !still })}>
          {still ? "Play" : "Pause"}
        </button>
        <button disabled={item >= names.length} onClick={() => void control({ item: item + 1 })}>
          Next
        </button>
      </div>
      <Toggle label="Loop" on={loop} onFlip={() => void control({ loop: !loop })} />
      <button class="danger" onClick={() => void goLive()}>
        Live microphone
      </button>
    </>
  );
}

export function Transport(): JSX.Element {
  const playback = status.value?.playback;
  return (
    <Card title={PLAYBACK}>
      {playback ? <Playing playback={playback} /> : <p>The microphone is live. A take plays in its place.</p>}
      <Remark id={PLAYBACK} />
    </Card>
  );
}
