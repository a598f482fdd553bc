import type { MessageInitShape } from "@bufbuild/protobuf";
import type { Settings, SourceGain, SourceGainSchema } from "api/settings";
import type { Patch } from "./edits";

export type Treatment = Omit<MessageInitShape<typeof SourceGainSchema>, "$typeName">;

export const gainOf = ({ sourceGains }: Settings, id: number): SourceGain | undefined =>
  sourceGains.find((each) => each.id === id);

export function treated(present: Settings, id: number, fields: Treatment): Patch {
  const { sourceGains } = present;
  return {
    sourceGains: gainOf(present, id)
      ? sourceGains.map((each) => (each.id === id ? { ...each, ...fields } : each))
      : [...sourceGains, { id, ...fields }],
  };
}
