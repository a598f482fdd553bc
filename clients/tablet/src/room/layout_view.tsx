import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { Sphere } from "../map/sphere";
import { Plan, type PlanProps } from "./plan";
import { Segments } from "./segments";

const fromAbove = signal(true);

export function ViewChoice(): JSX.Element {
  return (
    <Segments
      label="View"
      value={fromAbove.value}
      options={[
        [true, "Plan"],
        [false, "Sphere"],
      ]}
      onChange={(plan) => (fromAbove.value = plan)}
    />
  );
}

export const LayoutView = (props: PlanProps): JSX.Element =>
  fromAbove.value ? <Plan {...props} /> : <Sphere {...props} />;
