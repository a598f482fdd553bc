import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { clamp } from "../format";
import { NumberBox, type Unit } from "./number_box";

const HOLD_MS = 450;
const REPEAT_MS = 110;

/** Acts once on a tap, and over and over while it is held. A touch that turns into a scroll does nothing. */
export function HoldButton(props: {
  label: string;
  /** `first` is true for the first step of each touch. */
  onStep: (first: boolean) => void;
  children: ComponentChildren;
}): JSX.Element {
  const onStep = useRef(props.onStep);
  onStep.current = props.onStep;
  const hold = useRef({ timer: 0, steps: 0 }).current;
  const release = (): void => clearTimeout(hold.timer);
  const repeat = (button: HTMLElement): void => {
    // A button that has been put out of use hears of no release.
    if (!button.matches(":enabled") || button.closest("[inert]") || document.hidden) return;
    hold.timer = setTimeout(() => repeat(button), REPEAT_MS);
    onStep.current(hold.steps++ === 0);
  };
  const press = ({ currentTarget, button }: JSX.TargetedPointerEvent<HTMLElement>): void => {
    release();
    hold.steps = 0;
    if (button === 0) hold.timer = setTimeout(() => repeat(currentTarget), HOLD_MS);
  };
  useEffect(() => release, []);
  return (
    <button
      class="step"
      aria-label={props.label}
      onPointerDown={press}
      onPointerUp={release}
      onPointerLeave={release}
      onPointerCancel={release}
      onBlur={release}
      onContextMenu={(event) => event.preventDefault()}
      onKeyDown={(event) => event.repeat && event.key === "Enter" && event.preventDefault()}
      onClick={(event) => (hold.steps === 0 || event.detail === 0) && props.onStep(true)}
    >
      {props.children}
    </button>
  );
}

interface StepperProps {
  label: string;
  unit: Unit;
  value: number;
  min: number;
  max: number;
  step: number;
  format?: (value: number) => string;
  onChange: (value: number) => void;
}

/** A number in a form, which no loudspeaker plays yet. For a setting, take a Slider. */
export function Stepper({ label, unit, value, min, max, step, format, onChange }: StepperProps): JSX.Element {
  const change = (next = NaN): void => {
    if (!Number.isNaN(next)) onChange(clamp(Number(next.toFixed(3)), min, max));
  };
  return (
    <div class="stepper">
      <HoldButton label={`${label}: less`} onStep={() => change(value - step)}>
        −
      </HoldButton>
      <NumberBox label={label} unit={unit} value={value} format={format} onInput={change} />
      <HoldButton label={`${label}: more`} onStep={() => change(value + step)}>
        +
      </HoldButton>
    </div>
  );
}
