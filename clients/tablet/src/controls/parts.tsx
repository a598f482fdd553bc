import type { ComponentChildren, JSX, RefObject } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { clamp } from "../format";
import { remarks, setRemark } from "../state/edits";

export function Card(props: {
  title: string;
  /** One line under the title. */
  help?: string;
  class?: string;
  aside?: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <section class={`card ${props.class ?? ""}`} aria-label={props.title}>
      <header>
        <h2>{props.title}</h2>
        {props.aside}
        {props.help && <small class="help">{props.help}</small>}
      </header>
      {props.children}
    </section>
  );
}

/** A control's name, with one line of help if the name is jargon. */
export function Label({ text, help }: { text: string; help?: string }): JSX.Element {
  return (
    <span class="name">
      {text}
      {help && <small>{help}</small>}
    </span>
  );
}

/** Why the last change under this key was refused, or what it warned of. A tap takes it away. */
export function Remark({ id }: { id: string }): JSX.Element | null {
  const remark = remarks.value.get(id);
  useEffect(() => () => setRemark(id), [id]);
  if (!remark) return null;
  return (
    <p class={`remark ${remark.kind}`} role="alert" onClick={() => setRemark(id)}>
      {remark.text}
    </p>
  );
}

export function Warnings({ texts }: { texts: readonly string[] }): JSX.Element | null {
  if (texts.length === 0) return null;
  return (
    <ul class="warnings" aria-label="Warnings">
      {texts.map((text) => (
        <li key={text}>{text}</li>
      ))}
    </ul>
  );
}

/** Where the panel of a tapped tile lies below the tiles, this brings it into view. */
export function useReveal(): { panel: RefObject<HTMLDivElement>; reveal: () => void } {
  const panel = useRef<HTMLDivElement>(null);
  return { panel, reveal: () => panel.current?.firstElementChild?.scrollIntoView({ block: "nearest" }) };
}

export const METER_FLOOR_DB = -72;
export const HOT_DB = -3;

export function Meter({ peakDb = -200 }: { peakDb?: number }): JSX.Element {
  return (
    <span class="meter" aria-hidden="true">
      <span
        class={peakDb > HOT_DB ? "hot" : ""}
        style={{ transform: `scaleX(${clamp(1 - peakDb / METER_FLOOR_DB)})` }}
      />
    </span>
  );
}

/** A second tap that comes sooner is a bounce. */
export const BOUNCE_MS = 300;

/** For what a stray tap must not do: `tap` acts only when it is repeated within three seconds. */
export function useSecondTap(act: () => void): { armed: boolean; tap: () => void } {
  const [armedAt, setArmedAt] = useState<number>();
  useEffect(() => {
    const timer = setTimeout(() => setArmedAt(undefined), 3000);
    return () => clearTimeout(timer);
  }, [armedAt]);
  const tap = (): void => {
    if (armedAt === undefined) return setArmedAt(Date.now());
    if (Date.now() - armedAt < BOUNCE_MS) return;
    setArmedAt(undefined);
    act();
  };
  return { armed: armedAt !== undefined, tap };
}

export function TwoTaps(props: {
  label: string;
  confirm: string;
  name?: string;
  class?: string;
  disabled?: boolean;
  onConfirm: () => void;
}): JSX.Element {
  const { armed, tap } = useSecondTap(props.onConfirm);
  const text = armed ? props.confirm : props.label;
  return (
    <button
      class={`${props.class ?? ""} ${armed ? "armed" : ""}`}
      disabled={props.disabled}
      aria-label={props.name && `${text} ${props.name}`}
      onClick={tap}
    >
      {text}
    </button>
  );
}
