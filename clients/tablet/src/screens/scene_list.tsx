import type { MessageInitShape } from "@bufbuild/protobuf";
import type { EditSceneRequestSchema, ListScenesResponse, Scene } from "api/scenes";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Menu, Toggle } from "../controls/choices";
import { NumberBox } from "../controls/number_box";
import { Card, Label } from "../controls/parts";
import { SavedItem, changeList, discard } from "../controls/saved_item";
import { Stepper } from "../controls/stepper";
import { TextField } from "../controls/text_field";
import { fadeText, seconds } from "../format";
import { confirmChange } from "../state/changes";
import { daemon } from "../state/client";
import { setRemark } from "../state/edits";
import { useListing } from "../state/lists";

const NEW = "New scene";
const NAME = "Name";
const LONGEST_FADE_S = 600;

const described = (name: string): string => `the scene “${name}”`;
const keyOf = (name: string): string => `Scene ${name}`;

function recall(name: string): void {
  void confirmChange({
    key: keyOf(name),
    title: `Recall ${described(name)}`,
    action: "Recall",
    call: (guard, options) => daemon.recallScene({ name, ...guard }, options),
    note: ({ scene }) => fadeText(scene?.fadeS ?? 0) + (scene?.take ? `. It plays “${scene.take}”.` : ""),
  });
}

function SceneEditor(props: {
  scene: Scene;
  place: number;
  count: number;
  onRename: (name: string) => void;
}): JSX.Element {
  const { scene, place } = props;
  const { name } = scene;
  const key = keyOf(name);
  const [withMaster, setWithMaster] = useState(scene.withMaster);
  const takes = useListing((options) => daemon.listTakes({}, options))?.takes ?? [];
  const takeNames = new Set([
    "",
    scene.take,
    ...takes.filter((take) => !take.problem).map((take) => take.name),
  ]);
  const change = (
    fields: Omit<MessageInitShape<typeof EditSceneRequestSchema>, "$typeName">,
    id = key,
  ): Promise<boolean> => changeList(id, (options) => daemon.editScene({ ...fields, name }, options));
  const typed = (field: "fadeS" | "position", mistake: string) => (value?: number) => {
    if (Number.isNaN(value)) setRemark(key, mistake);
    else if (value !== undefined) void change({ [field]: value });
  };
  const rename = async (newName: string): Promise<void> => {
    if (await change({ newName }, NAME)) props.onRename(newName);
  };
  const update = (): void =>
    void discard(key, "Update", described(name), (options) =>
      daemon.saveScene({ name, overwrite: true, withMaster }, options),
    );
  const remove = (): void =>
    void discard(key, "Delete", described(name), (options) => daemon.deleteScene({ name }, options));
  return (
    <>
      <TextField label={NAME} value={name} action="Rename" onSubmit={rename} />
      <div class="label">
        <Label text="Fade time" />
        <NumberBox
          label={`Fade time of ${name}`}
          unit="seconds"
          value={scene.fadeS}
          format={seconds}
          onCommit={typed("fadeS", "Give a fade time in seconds, such as 2.5.")}
        />
      </div>
      <div class="label">
        <Label text="Place" />
        <div class="row">
          <button disabled={place === 1} onClick={() => void change({ position: place - 1 })}>
            Earlier
          </button>
          <button disabled={place === props.count} onClick={() => void change({ position: place + 1 })}>
            Later
          </button>
          <NumberBox
            label={`Place of ${name}`}
            unit="count"
            value={place}
            onCommit={typed("position", "Give a place as a whole number.")}
          />
        </div>
      </div>
      <Menu
        label="Starts a take"
        value={scene.take}
        options={[...takeNames].map((take) => [take, take || "None"])}
        onChoose={(take) => void change({ take })}
      />
      {scene.take && (
        <Toggle label="Loop it" on={scene.loop} onFlip={() => void change({ loop: !scene.loop })} />
      )}
      <Toggle
        label="Update with master"
        help="Update stores the present sound in this scene."
        on={withMaster}
        onFlip={() => setWithMaster(!withMaster)}
      />
      <div class="row">
        <button class="danger" onClick={remove}>
          Delete
        </button>
        <button onClick={update}>Update</button>
      </div>
    </>
  );
}

export function SceneList({ listing }: { listing?: ListScenesResponse }): JSX.Element {
  const [opened, setOpened] = useState<string>();
  const { scenes = [], present, next } = listing ?? {};
  const details = ({ name, active, fadeS, withMaster, take }: Scene): string =>
    [
      name === present && (active ? "Now" : "Now, changed since"),
      name === next && "Next",
      fadeText(fadeS),
      withMaster && "With master",
      take && `Plays ${take}`,
    ]
      .filter(Boolean)
      .join(" · ");
  return (
    <Card title="Scenes" help="In the order of the show. Tap a name to edit that scene.">
      {listing && scenes.length === 0 && (
        <p>There is no scene yet. Set the sound up, and save it as a new scene.</p>
      )}
      <ol class="saved-list">
        {scenes.map((scene, index) => (
          <SavedItem
            key={scene.name}
            name={scene.name}
            place={index + 1}
            details={details(scene)}
            problem={scene.problem}
            tone={scene.name === present ? "present" : scene.name === next ? "next" : undefined}
            remark={keyOf(scene.name)}
            open={scene.name === opened}
            onToggle={() => setOpened(scene.name === opened ? undefined : scene.name)}
            onRecall={() => recall(scene.name)}
          >
            <SceneEditor scene={scene} place={index + 1} count={scenes.length} onRename={setOpened} />
          </SavedItem>
        ))}
      </ol>
    </Card>
  );
}

export function NewScene({ scenes }: { scenes: readonly Scene[] }): JSX.Element {
  const [fadeS, setFadeS] = useState(0);
  const [withMaster, setWithMaster] = useState(false);
  const save = (name: string): Promise<boolean> => {
    const request = { name, fadeS, withMaster };
    return scenes.some((scene) => scene.name === name)
      ? discard(NEW, "Update", described(name), (options) =>
          daemon.saveScene({ ...request, overwrite: true }, options),
        )
      : changeList(NEW, (options) => daemon.saveScene(request, options));
  };
  return (
    <Card
      title="Save the present sound"
      help="A scene holds rendering, rotation, gains by direction and spots."
    >
      <div class="label">
        <Label text="Fade time" />
        <Stepper
          label="Fade time"
          unit="seconds"
          value={fadeS}
          min={0}
          max={LONGEST_FADE_S}
          step={0.5}
          format={seconds}
          onChange={setFadeS}
        />
      </div>
      <Toggle
        label="With master"
        help="The scene sets the master level too."
        on={withMaster}
        onFlip={() => setWithMaster(!withMaster)}
      />
      <TextField label={NEW} value="" placeholder="Name" action="Save" onSubmit={save} />
    </Card>
  );
}
