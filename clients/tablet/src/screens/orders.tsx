import { SettingsSchema, type SectorOrderRange, type Settings } from "api/settings";
import type { JSX } from "preact";
import { Choice } from "../controls/choices";
import { NumberBox } from "../controls/number_box";
import { Card, Remark } from "../controls/parts";
import { Slider } from "../controls/slider";
import { hertz } from "../format";
import { FrequencyChart, type Bar } from "../map/frequency_chart";
import { edit, setRemark } from "../state/edits";
import { limits } from "../state/limits";
import { status } from "../state/link";

const RANGES = "Orders by frequency";
// Apart from the edits, whose late answer would take the remark away.
const TYPING = "Typing a range";
type Range = Pick<SectorOrderRange, "fromHz" | "toHz" | "order">;

function OrderPlot(): JSX.Element {
  const { orderRanges = [], capsulesFromHz = 0, inputOrder = 1 } = status.value ?? {};
  const bars: Bar[] = orderRanges.map(({ order, fromHz, toHz }) => ({
    lowHz: fromHz,
    highHz: toHz,
    height: 0.1 + (0.9 * order) / inputOrder,
    colour: `hsl(192, 42%, ${20 + (20 * order) / inputOrder}%)`,
    text: String(order),
  }));
  if (capsulesFromHz > 0)
    bars.push({
      lowHz: capsulesFromHz,
      highHz: Infinity,
      height: 1,
      colour: "var(--raised)",
      text: "Capsules",
    });
  const words = orderRanges.map((range) => `${range.order} up to ${hertz(range.toHz)}`).join(" · ");
  return (
    <>
      <FrequencyChart label={`Orders in use: ${words}`} bars={bars} />
      <p class="hint two-lines">Order {words}</p>
    </>
  );
}

/** The lowest stretch of the audible band that no range covers. */
function freeRange(ranges: readonly Range[]): Range | undefined {
  const TOP_HZ = 20000;
  let fromHz = 0;
  for (const range of [...ranges].sort((a, b) => (a.fromHz ?? 0) - (b.fromHz ?? 0))) {
    if ((range.fromHz ?? 0) > fromHz) return { fromHz, toHz: range.fromHz };
    fromHz = range.toHz ?? TOP_HZ;
  }
  return fromHz < TOP_HZ ? { fromHz, toHz: Math.max(500, 2 * fromHz) } : undefined;
}

function Ranges({ ranges }: { ranges: readonly Range[] }): JSX.Element {
  const send = (sectorOrders: Range[]): void =>
    void edit(RANGES, {
      settings: { sectorOrders },
      reset: ["sector_orders"],
      basedOn: { sectorOrders: [...ranges] },
    });
  const change = (index: number, fields: Range): void => {
    if (Object.values(fields).some(Number.isNaN))
      return setRemark(TYPING, "Give a whole number for an order, and a frequency such as 500 or 2k.");
    setRemark(TYPING);
    send(ranges.map((range, at) => (at === index ? { ...range, ...fields } : range)));
  };
  const free = freeRange(ranges);
  return (
    <>
      {ranges.map((range, index) => (
        <div class="row range" key={index}>
          Order
          <NumberBox
            label={`Range ${index + 1}: order`}
            value={range.order}
            unit="count"
            onCommit={(order) => change(index, { order })}
          />
          from
          <NumberBox
            label={`Range ${index + 1}: from, in Hz`}
            value={range.fromHz}
            unit="hertz"
            onCommit={(fromHz) => change(index, { fromHz })}
          />
          to
          <NumberBox
            label={`Range ${index + 1}: to, in Hz`}
            value={range.toHz}
            unit="hertz"
            onCommit={(toHz) => change(index, { toHz })}
          />
          Hz
          <button
            aria-label={`Remove range ${index + 1}`}
            onClick={() => send(ranges.filter((other) => other !== range))}
          >
            ×
          </button>
        </div>
      ))}
      <button disabled={!free} onClick={() => send([...ranges, { ...free, order: 1 }])}>
        Set an order for a range
      </button>
      <Remark id={TYPING} />
      <Remark id={RANGES} />
    </>
  );
}

function HighestOrder({ order }: { order?: number }): JSX.Element {
  const highest = status.value?.inputOrder ?? 1;
  const options = Array.from({ length: highest }, (_, index) => [index + 1, String(index + 1)] as const);
  return (
    <Choice
      label="Highest order"
      value={Math.min(order ?? highest, highest)}
      options={options}
      patch={(sectorOrder) => ({ sectorOrder })}
    />
  );
}

export function Orders({ settings }: { settings: Settings }): JSX.Element {
  return (
    <Card title="Orders" help="A higher order tells directions apart more finely.">
      <OrderPlot />
      <Slider
        label="Noise boost"
        help="More gives sharper bass, and more hiss."
        value={settings.noiseBoostDb}
        {...limits(SettingsSchema.field.noiseBoostDb)}
        step={1}
        unit="decibels"
        format={(value) => `${value} dB`}
        patch={(noiseBoostDb) => ({ noiseBoostDb })}
      />
      <HighestOrder order={settings.sectorOrder} />
      <Ranges ranges={settings.sectorOrders} />
    </Card>
  );
}
