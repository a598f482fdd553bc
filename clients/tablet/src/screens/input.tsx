// What the input ports carry, and how capsules become Ambisonics.

import { fromJson, type JsonValue } from "@bufbuild/protobuf";
import { MicrophoneArraySchema, type Settings } from "api/settings";
import type { JSX } from "preact";
import { parse } from "yaml";
import { Choice, Menu, Switch } from "../controls/choices";
import { FileButton } from "../controls/file_button";
import { parseNumber } from "../controls/number_box";
import { Card, Remark } from "../controls/parts";
import { TextField } from "../controls/text_field";
import { confirmUpdate, setOrReset } from "../state/changes";
import { setRemark } from "../state/edits";
import { status } from "../state/link";

const INPUT = "Input";
const ARRAY = "Array file";
const PRESET = "Zotter's preset";
const CUT_ONS = "Cut-on frequencies";
const RESPONSES = "Responses file";
const LARGEST_FILE_BYTES = 1 << 20;
const INPUTS = [
  ["em32", "Eigenmike em32"],
  ["em64", "Eigenmike em64"],
  ["zm1", "Zylia ZM-1"],
  ["ambix", "Ambisonics: AmbiX"],
  ["n3d", "Ambisonics: N3D"],
  ["fuma", "Ambisonics: FuMa"],
] as const;

export const isAmbisonic = ({ input = "" }: Settings): boolean => ["ambix", "n3d", "fuma"].includes(input);

/** The page only turns the text into a message. The daemon checks it. */
async function importArray(file: File): Promise<void> {
  try {
    if (file.size > LARGEST_FILE_BYTES) throw new Error("it is over 1 MiB");
    const customArray = fromJson(
      MicrophoneArraySchema,
      parse(await file.text(), { merge: true }) as JsonValue,
    );
    customArray.name ??= file.name.replace(/\.\w+$/, "");
    await confirmUpdate(
      ARRAY,
      `${INPUT}: ${customArray.name}`,
      { settings: { input: "custom", customArray } },
      true,
    );
  } catch (failure) {
    const cause = (failure as Error).message.split("\n")[0];
    setRemark(ARRAY, `${file.name} is no array file in YAML or JSON: ${cause}`);
  }
}

export function Input({ settings }: { settings: Settings }): JSX.Element {
  const { input, customArray } = settings;
  const options = [...INPUTS, ...(customArray ? [["custom", customArray.name || "Custom"] as const] : [])];
  const orders = Array.from(
    { length: input === "fuma" ? 3 : 7 },
    (_, index) => [index + 1, String(index + 1)] as const,
  );
  return (
    <Card title={INPUT}>
      <Menu
        label={INPUT}
        text="What the input ports carry"
        value={input}
        options={options}
        onChoose={(chosen, text) =>
          void confirmUpdate(INPUT, `${INPUT}: ${text}`, { settings: { input: chosen } }, true)
        }
      />
      <FileButton label="Import an array file" name={ARRAY} onFile={(file) => void importArray(file)} />
      <Remark id={ARRAY} />
      {isAmbisonic(settings) && (
        <Choice
          label="Input order"
          help="Order N comes on (N + 1)² channels."
          value={settings.inputOrder ?? status.value?.inputOrder}
          options={orders}
          patch={(inputOrder) => ({ inputOrder })}
        />
      )}
      <Choice
        label="Mounting"
        help="End-fire has the microphone's top pointing forward."
        value={settings.mounting?.position}
        options={[
          ["upright", "Upright"],
          ["upside_down", "Hung"],
          ["end_fire", "End-fire"],
        ]}
        patch={(position) => ({ mounting: { position } })}
      />
    </Card>
  );
}

async function setCutOns(text: string): Promise<unknown> {
  const zotterCutOnHz = (text.match(/[^\s,;]+/g) ?? []).map((word) => parseNumber(word, "hertz") ?? NaN);
  if (zotterCutOnHz.some(Number.isNaN))
    return setRemark(CUT_ONS, "Give frequencies such as 90, 680, 1.6k, 2.6k.");
  if (zotterCutOnHz.length === 0) return setOrReset(CUT_ONS, "zotter_cut_on_hz");
  return confirmUpdate(CUT_ONS, CUT_ONS, { settings: { zotterCutOnHz }, reset: ["zotter_preset"] });
}

function Zotter({ settings }: { settings: Settings }): JSX.Element {
  const choose = (text: string): void =>
    void (text === "none"
      ? setOrReset(PRESET, "zotter_preset")
      : confirmUpdate(PRESET, PRESET, {
          settings: { zotterPreset: Number(text) },
          reset: ["zotter_cut_on_hz"],
        }));
  return (
    <>
      <Menu
        label={PRESET}
        help="His cut-on frequencies for an em32, by noise boost."
        value={String(settings.zotterPreset ?? "none")}
        options={[["none", "None"], ...["0", "5", "10", "15", "20"].map((db) => [db, `${db} dB`] as const)]}
        onChoose={choose}
      />
      <TextField
        label={CUT_ONS}
        help="In place of a preset: where each order sets in, in Hz."
        value={settings.zotterCutOnHz.join(", ")}
        placeholder="From the noise boost"
        onSubmit={setCutOns}
      />
    </>
  );
}

export function Encoder({ settings }: { settings: Settings }): JSX.Element {
  return (
    <Card title="Encoding">
      <Choice
        label="Encoder"
        help="Turns capsules into Ambisonics. Tikhonov suits any array."
        value={settings.encoder}
        options={[
          ["tikhonov", "Tikhonov"],
          ["zotter", "Zotter"],
          ["measured", "Measured"],
        ]}
        patch={(encoder) => ({ encoder })}
      />
      {settings.encoder === "zotter" && <Zotter settings={settings} />}
      <TextField
        label={RESPONSES}
        help="For Measured: a SOFA file in the server's data_dirs."
        value={settings.responsesFile ?? ""}
        placeholder="None"
        onSubmit={(path) =>
          setOrReset(RESPONSES, "responses_file", path ? { responsesFile: path } : undefined)
        }
      />
      <Switch
        label="Capsule equaliser"
        help="Zotter's correction for the em32's capsules."
        on={settings.capsuleEq === "em32"}
        patch={(on) => ({ capsuleEq: on ? "em32" : "off" })}
      />
    </Card>
  );
}
