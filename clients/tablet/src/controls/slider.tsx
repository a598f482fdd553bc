import type { Settings } from "api/settings";
import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { clamp } from "../format";
import { MUCH_LOUDER_DB, confirmUpdate } from "../state/changes";
import { edit, newGesture, setRemark, type Patch, type Update } from "../state/edits";
import { connectionSignal, readOnly } from "../state/link";
import { NumberBox, type Unit } from "./number_box";
import { Label, Remark } from "./parts";
import { HoldButton } from "./stepper";

interface SliderProps {
  label: string;
  /** One line, for a label that is jargon. */
  help?: string;
  /** The key of its edits, where the label is not unique. */
  id?: string;
  value?: number;
  min: number;
  max: number;
  step: number;
  /** Above 1, the lower values get more of the travel. */
  curve?: number;
  /** It sets a level, which neither a small movement nor a held + may raise far. */
  level?: boolean;
  /** Of a typed value; decibels for a level. A typed value may lie beyond the travel. */
  unit?: Unit;
  /** Its Remark is shown by someone else. */
  remarkElsewhere?: boolean;
  format: (value: number) => string;
  patch: (value: number, present: Settings) => Patch;
}

/** A finger that rests on the knob moves this much without meaning to. */
export const SLACK_PX = 10;
const STEEPEST_RISE_DB_PER_PX = 0.15;

/** It moves only by its knob, its step buttons and typing, so that no tap can make it jump. */
export function Slider({
  label,
  help,
  id = label,
  value = 0,
  min,
  max,
  step,
  curve = 1,
  level = false,
  unit = level ? "decibels" : "number",
  remarkElsewhere = false,
  format,
  patch,
}: SliderProps): JSX.Element {
  const [wanted, setWanted] = useState<number>();
  const track = useRef<HTMLDivElement>(null);
  const drag = useRef<{
    pointer: number;
    x: number;
    y: number;
    value: number;
    travel: number;
    moved: boolean;
  }>();
  const touch = useRef<{ gesture: string; from: number; connection: AbortSignal }>();
  const shown = wanted ?? value;
  const travel = clamp((shown - min) / (max - min)) ** (1 / curve);

  const begin = (): void => {
    touch.current = { gesture: newGesture(), from: shown, connection: connectionSignal() };
  };
  const moveTo = (raw: number): void => {
    // A value that another client set beyond the travel is approached in steps, too.
    const next = clamp(
      Number((Math.round(raw / step) * step).toFixed(3)),
      Math.min(min, shown),
      Math.max(max, shown),
    );
    if (next === shown || readOnly.value || !touch.current || touch.current.connection.aborted) return;
    const { gesture } = touch.current;
    setWanted(next);
    void edit(id, (present) => ({ settings: patch(next, present), gesture })).then(() =>
      setWanted(undefined),
    );
  };
  const stepBy = (steps: number, first: boolean): void => {
    if (first) begin();
    const next = shown + steps * step;
    if (!level || next <= (touch.current?.from ?? shown) + MUCH_LOUDER_DB + 1e-6) return moveTo(next);
    setRemark(id, `One press raises it by ${MUCH_LOUDER_DB} dB at most. Press again for more.`, "caution");
  };
  const take = (typed?: number): void => {
    if (typed === undefined) return;
    if (Number.isNaN(typed)) return setRemark(id, `${label} takes a number.`);
    const update = (present: Settings): Update => ({
      settings: patch(typed, present),
      gesture: newGesture(),
    });
    // A cut waits for no dry run.
    void (level && typed <= shown
      ? edit(id, update)
      : confirmUpdate(id, `${label}: ${format(typed)}`, update));
  };
  const grab = (event: JSX.TargetedPointerEvent<HTMLElement>): void => {
    event.currentTarget.setPointerCapture(event.pointerId);
    begin();
    drag.current = {
      pointer: event.pointerId,
      x: event.clientX,
      y: event.clientY,
      value: shown,
      travel,
      moved: false,
    };
  };
  const pull = (event: PointerEvent): void => {
    const from = drag.current;
    if (from?.pointer !== event.pointerId || !track.current) return;
    if (!from.moved) {
      const [across, down] = [event.clientX - from.x, event.clientY - from.y];
      // A swipe that starts up or down means to scroll.
      if (Math.abs(down) > Math.max(SLACK_PX, Math.abs(across))) drag.current = undefined;
      if (!drag.current || Math.abs(across) <= SLACK_PX) return;
      from.moved = true;
      from.x += Math.sign(across) * SLACK_PX;
    }
    const pixels = event.clientX - from.x;
    const reached = clamp(from.travel + pixels / track.current.clientWidth);
    const change = (max - min) * (reached ** curve - from.travel ** curve);
    moveTo(from.value + (level && pixels > 0 ? Math.min(change, pixels * STEEPEST_RISE_DB_PER_PX) : change));
  };
  const press = (event: KeyboardEvent): void => {
    const steps = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }[event.key];
    if (steps === undefined) return;
    event.preventDefault();
    stepBy(steps, !event.repeat);
  };

  return (
    <div class="field slider">
      <div class="label">
        <Label text={label} help={help} />
        <NumberBox label={`${label}: value`} unit={unit} value={shown} format={format} onCommit={take} />
      </div>
      <div class="rail">
        <HoldButton label={`${label}: less`} onStep={(first) => stepBy(-1, first)}>
          −
        </HoldButton>
        <div class="track" ref={track} style={{ "--travel": `${100 * travel}%` }}>
          <div
            class="knob"
            role="slider"
            tabIndex={0}
            aria-label={label}
            aria-disabled={readOnly.value}
            aria-valuemin={min}
            aria-valuemax={max}
            aria-valuenow={shown}
            aria-valuetext={format(shown)}
            onPointerDown={grab}
            onPointerMove={pull}
            onLostPointerCapture={() => (drag.current = undefined)}
            onKeyDown={press}
          />
        </div>
        <HoldButton label={`${label}: more`} onStep={(first) => stepBy(1, first)}>
          +
        </HoldButton>
      </div>
      {!remarkElsewhere && <Remark id={id} />}
    </div>
  );
}
