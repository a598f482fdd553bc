import type { Room } from "api/rooms";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Card } from "../controls/parts";
import { SavedItem, changeList, discard, savedAtText } from "../controls/saved_item";
import { TextField } from "../controls/text_field";
import { confirmChange } from "../state/changes";
import { daemon } from "../state/client";
import { settings } from "../state/link";
import { useListing } from "../state/lists";
import { soloNote } from "./silencing";

const NEW = "New room";

const described = (name: string): string => `the room “${name}”`;
const keyOf = (name: string): string => `Room ${name}`;

const use = (name: string): void =>
  void confirmChange({
    key: keyOf(name),
    title: `Use ${described(name)}`,
    action: "Use",
    note: (trial) => soloNote(settings.peek(), trial.settings),
    call: (guard, options) => daemon.useRoom({ name, ...guard }, options),
  });

const replace = (key: string, name: string): Promise<boolean> =>
  discard(key, "Replace", described(name), (options) => daemon.saveRoom({ name, overwrite: true }, options));

const remove = (name: string): Promise<boolean> =>
  discard(keyOf(name), "Delete", described(name), (options) => daemon.deleteRoom({ name }, options));

function RoomList({ rooms }: { rooms: readonly Room[] }): JSX.Element {
  const [opened, setOpened] = useState<string>();
  return (
    <ul class="saved-list">
      {rooms.map(({ name, problem, active, layout, speakers, savedAt }) => (
        <SavedItem
          key={name}
          name={name}
          details={`${layout} · ${speakers} loudspeakers · ${active ? "playing" : savedAtText(savedAt)}`}
          problem={problem}
          tone={active ? "present" : undefined}
          remark={keyOf(name)}
          open={name === opened}
          onToggle={() => setOpened(name === opened ? undefined : name)}
          action="Use"
          onRecall={() => use(name)}
        >
          <p class="hint">Replace stores the room that plays now under this name.</p>
          <div class="row">
            <button class="danger" onClick={() => void remove(name)}>
              Delete
            </button>
            <button onClick={() => void replace(keyOf(name), name)}>Replace</button>
          </div>
        </SavedItem>
      ))}
    </ul>
  );
}

export function SavedRooms(): JSX.Element {
  const rooms = useListing((options) => daemon.listRooms({}, options))?.rooms ?? [];
  const kept = rooms.filter(({ automatic }) => automatic);
  const save = (name: string): Promise<boolean> =>
    rooms.some((room) => room.name === name)
      ? replace(NEW, name)
      : changeList(NEW, (options) => daemon.saveRoom({ name }, options));
  return (
    <>
      <Card title="Saved rooms" help="A room is a layout with its tuning, bass management and output patch.">
        <RoomList rooms={rooms.filter(({ automatic }) => !automatic)} />
        <TextField label={NEW} value="" placeholder="Name" action="Save" onSubmit={save} />
      </Card>
      {kept.length > 0 && (
        <Card title="Kept automatically" help="sectord saved these when a change would have lost them.">
          <RoomList rooms={kept} />
        </Card>
      )}
    </>
  );
}
