import { signal } from "@preact/signals";
import type { Settings } from "api/settings";
import type { JSX } from "preact";
import { Alignment } from "./alignment";
import { draft } from "./draft";
import { LayoutEditor } from "./layout_editor";
import { LayoutPicker } from "./layout_picker";
import { Loudspeakers } from "./loudspeakers";
import { MeasurePage } from "./measure_page";
import { PatchPage } from "./patch_page";
import { SavedRooms } from "./saved_rooms";
import { Segments } from "./segments";

function Layouts({ settings }: { settings: Settings }): JSX.Element {
  if (draft.value) return <LayoutEditor draft={draft.value} />;
  return (
    <div class="columns">
      <div>
        <LayoutPicker settings={settings} />
      </div>
      <div>
        <SavedRooms />
      </div>
    </div>
  );
}

const PAGES = { Loudspeakers, Layout: Layouts, Patch: PatchPage, Alignment, Measure: MeasurePage };
type PageName = keyof typeof PAGES;

const shown = signal<PageName>(draft.peek() ? "Layout" : "Loudspeakers");

export function Room({ settings }: { settings: Settings }): JSX.Element {
  const Page = PAGES[shown.value];
  const options = (Object.keys(PAGES) as PageName[]).map(
    (name) => [name, name === "Layout" && draft.value ? "Draft" : name] as const,
  );
  return (
    <div class="room">
      <Segments
        label="Room pages"
        value={shown.value}
        options={options}
        onChange={(name) => (shown.value = name)}
      />
      <Page settings={settings} />
    </div>
  );
}
