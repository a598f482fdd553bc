import type { JSX } from "preact";
import { daemon } from "../state/client";
import { useListing } from "../state/lists";
import { Backup } from "./backup";
import { Presets } from "./presets";
import { NewScene, SceneList } from "./scene_list";

export function Scenes(): JSX.Element {
  const listing = useListing((options) => daemon.listScenes({}, options));
  return (
    <div class="columns">
      <div>
        <SceneList listing={listing} />
      </div>
      <div>
        <NewScene scenes={listing?.scenes ?? []} />
        <Presets />
        <Backup />
      </div>
    </div>
  );
}
