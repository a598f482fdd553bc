import type { Take } from "api/takes";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Card, Remark } from "../controls/parts";
import { SavedItem, changeList, discard } from "../controls/saved_item";
import { TextField } from "../controls/text_field";
import { clock, counted, decimal } from "../format";
import { ask } from "../state/changes";
import { daemon } from "../state/client";
import { attempt } from "../state/edits";
import { follow } from "../state/files";
import { status } from "../state/link";
import { useListing } from "../state/lists";
import { Recorder, Transport } from "./transport";

const NAME = "Name";
const PLAYLIST = "Playlist";

const keyOf = (name: string): string => `Take ${name}`;

/** A file's level is not known beforehand, and a stray tap must not cut off a concert. */
async function play(key: string, names: string[]): Promise<boolean> {
  const playback = status.peek()?.playback;
  const note = `It takes the place of ${playback ? "what plays now" : "the live microphone"}, at its own level.`;
  const title = names.length > 1 ? `Play ${counted(names.length, "take")}` : `Play “${names.join()}”`;
  return (
    (await ask({ title, action: "Play", note })) &&
    changeList(key, (options) => daemon.play({ names, loop: playback?.loop }, options))
  );
}

function TakeEditor(props: {
  take: Take;
  onQueue: () => void;
  onRename: (name: string) => void;
}): JSX.Element {
  const { name, readOnly, problem } = props.take;
  const key = keyOf(name);
  const rename = async (newName: string): Promise<void> => {
    if (await changeList(NAME, (options) => daemon.renameTake({ name, newName }, options)))
      props.onRename(newName);
  };
  const download = async (): Promise<void> => {
    const link = await attempt(key, (options) => daemon.getTakeLink({ name }, options));
    if (link) follow(link.fileName, link.path);
  };
  const remove = (): void =>
    void discard(key, "Delete", `the take “${name}”`, (options) => daemon.deleteTake({ name }, options));
  return (
    <>
      {!readOnly && <TextField label={NAME} value={name} action="Rename" onSubmit={rename} />}
      <div class="row even">
        <button class="danger" disabled={readOnly} onClick={remove}>
          Delete
        </button>
        <button onClick={() => void download()}>Download</button>
        <button disabled={problem !== ""} onClick={props.onQueue}>
          To playlist
        </button>
      </div>
    </>
  );
}

function Playlist({ names, onDone }: { names: string[]; onDone: () => void }): JSX.Element {
  return (
    <Card title="New playlist">
      <p>{names.join(" → ")}</p>
      <div class="row even">
        <button onClick={onDone}>Clear</button>
        <button class="primary" onClick={() => void play(PLAYLIST, names).then((plays) => plays && onDone())}>
          Play the list
        </button>
      </div>
      <Remark id={PLAYLIST} />
    </Card>
  );
}

export function Takes(): JSX.Element {
  const listing = useListing((options) => daemon.listTakes({}, options));
  const [opened, setOpened] = useState<string>();
  const [queue, setQueue] = useState<string[]>([]);
  const { playback, recording } = status.value ?? {};
  const details = ({ name, lengthS, channels, bytes }: Take): string =>
    name === recording?.name
      ? "Being recorded"
      : `${clock(lengthS)} · ${counted(channels, "channel")} · ${decimal(Number(bytes) / 1e6)} MB`;
  return (
    <div class="columns">
      <div>
        <Recorder timeLeftS={listing?.timeLeftS} />
        <Transport />
        {queue.length > 0 && <Playlist names={queue} onDone={() => setQueue([])} />}
      </div>
      <div>
        <Card title="Takes" help="Tap a name to rename, download or delete that take.">
          {listing?.takes.length === 0 && <p>There is no take yet.</p>}
          <ol class="saved-list">
            {listing?.takes.map((take) => (
              <SavedItem
                key={take.name}
                name={take.name}
                details={details(take)}
                problem={take.problem}
                tone={take.name === playback?.names[playback.item - 1] ? "present" : undefined}
                remark={keyOf(take.name)}
                action="Play"
                open={take.name === opened}
                onToggle={() => setOpened(take.name === opened ? undefined : take.name)}
                onRecall={() => void play(keyOf(take.name), [take.name])}
              >
                <TakeEditor
                  take={take}
                  onQueue={() => setQueue([...queue, take.name])}
                  onRename={setOpened}
                />
              </SavedItem>
            ))}
          </ol>
        </Card>
      </div>
    </div>
  );
}
