import type { CallOptions } from "@connectrpc/connect";
import type { ComponentChildren, JSX } from "preact";
import { ask } from "../state/changes";
import { attempt } from "../state/edits";
import { catchUp } from "../state/link";
import { Remark } from "./parts";

export const savedAtText = (savedAt: string): string =>
  new Date(savedAt).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

/** Makes a call that changes a list. Resolves to whether it was made. */
export async function changeList(
  key: string,
  call: (options: CallOptions) => Promise<unknown>,
): Promise<boolean> {
  const made = (await attempt(key, call)) !== undefined;
  if (made) await catchUp();
  return made;
}

/** The same for a call that loses what was saved, which Undo does not bring back. */
export async function discard(
  key: string,
  action: string,
  what: string,
  call: (options: CallOptions) => Promise<unknown>,
): Promise<boolean> {
  const note = "What it holds now will be lost, and Undo does not bring it back. The sound stays as it is.";
  return (await ask({ title: `${action} ${what}`, action, note })) && changeList(key, call);
}

interface SavedItemProps {
  name: string;
  place?: number;
  details: string;
  problem: string;
  tone?: "present" | "next";
  /** The id of a Remark to show under it. */
  remark?: string;
  open: boolean;
  onToggle: () => void;
  /** The word on the button that plays it; "Recall" unless given. */
  action?: string;
  onRecall: () => void;
  /** The controls that edit it, shown while it is open. */
  children: ComponentChildren;
}

/** A scene, room or preset. Recall is alone at the right, and all that edits it is behind its name. */
export function SavedItem(props: SavedItemProps): JSX.Element {
  const { name, place, problem, open, action = "Recall" } = props;
  return (
    <li class={`saved ${props.tone ?? ""}`}>
      <div class="row">
        <button class="title" aria-label={`Edit ${name}`} aria-expanded={open} onClick={props.onToggle}>
          {place !== undefined && <span class="place">{place}</span>}
          <span>
            {name}
            <small class={problem ? "fault" : ""}>{problem || props.details}</small>
          </span>
        </button>
        <button aria-label={`${action} ${name}`} disabled={problem !== ""} onClick={props.onRecall}>
          {action}
        </button>
      </div>
      {open && <div class="drawer">{props.children}</div>}
      {props.remark && <Remark id={props.remark} />}
    </li>
  );
}
