import { computed, signal } from "@preact/signals";
import type { Measurement } from "api/measurement";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Card, Label, Remark } from "../controls/parts";
import { decimal } from "../format";
import { daemon, reasonOf } from "../state/client";
import { attempt, setRemark } from "../state/edits";
import { connectionSignal, link, revision, status } from "../state/link";
import { LayoutView, ViewChoice } from "./layout_view";
import { MeasuredResponse } from "./measured_response";
import { MeasuredRoom, PROPOSAL, forRequest, type Options } from "./measured_room";
import { MEASURE, asSpeakers, measure, parseChannels, progress } from "./measuring";

const channelsText = signal("");
const options = signal<Options>({});
const isRunning = computed(() => progress.value !== undefined || (status.value?.measuring ?? false));
const resultRevision = computed(() => status.value?.measurementRevision);

/** A refused option leaves the last result in view, so that it can be corrected. */
function useMeasurement(): Measurement | undefined {
  const [measurement, setMeasurement] = useState<Measurement>();
  const linked = link.value === "live";
  useEffect(() => {
    let wanted = linked;
    const get = (chosen?: Options): Promise<unknown> =>
      daemon
        .getMeasurement({ options: chosen }, { signal: connectionSignal() })
        .then((answer) => wanted && setMeasurement(answer.measurement));
    const timer = setTimeout(() => {
      if (!wanted) return;
      get(forRequest(options.value)).then(
        () => setRemark(PROPOSAL),
        (failure: unknown) =>
          get().then(
            () => setRemark(PROPOSAL, reasonOf(failure)),
            () => undefined,
          ),
      );
    }, 100);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [options.value, resultRevision.value, revision.value, linked]);
  return measurement?.speakers.length ? measurement : undefined;
}

function Progress(): JSX.Element {
  const { channel = 0, levelDb = 0, channelCount = 0, speakers = [] } = progress.value ?? {};
  const done = channelCount > 0 ? speakers.length / channelCount : 0;
  const activity = channel > 0 ? `Channel ${channel} at ${decimal(levelDb)} dBFS` : "Listening to the room";
  return (
    <div
      class="fade running"
      role="progressbar"
      aria-label="Measurement"
      aria-valuenow={Math.round(100 * done)}
    >
      <span style={{ transform: `scaleX(${done})` }} />
      <small>
        {progress.value
          ? `${activity} · ${speakers.length} of ${channelCount} done`
          : "Another client is measuring"}
      </small>
    </div>
  );
}

function start(): void {
  const channels = parseChannels(channelsText.value);
  if (channels) void measure("room", channels);
  else setRemark(MEASURE, "Give channels from 1 to 256, as in 1-8 or 1,2,5-8.");
}

export function MeasurePage(): JSX.Element {
  const measurement = useMeasurement();
  const [picked, setPicked] = useState(0);
  const found = (progress.value ?? measurement)?.speakers.filter((each) => each.found) ?? [];
  const chosen = found[Math.min(picked, found.length - 1)];
  const stop = (): void => void attempt(MEASURE, (call) => daemon.stopTestNoise({}, call));
  return (
    <div class="columns">
      <div>
        <Card
          title="Measure the room"
          help="Put the microphone at the listening position, with its front forward."
          aside={<ViewChoice />}
        >
          <Label text="Channels" help="Empty for the layout's, and all that are connected." />
          <div class="row">
            <input
              class="grow"
              aria-label="Channels to measure"
              placeholder="All"
              value={channelsText.value}
              onInput={(event) => (channelsText.value = event.currentTarget.value)}
            />
            <button class={isRunning.value ? "armed" : "primary"} onClick={isRunning.value ? stop : start}>
              {isRunning.value ? "Stop" : "Start measuring"}
            </button>
          </div>
          {isRunning.value && <Progress />}
          <Remark id={MEASURE} />
          <LayoutView
            label="The loudspeakers as they were found"
            speakers={asSpeakers(found)}
            selected={picked}
            onPick={setPicked}
          />
        </Card>
      </div>
      <div>
        {measurement && !isRunning.value && (
          <>
            {chosen && <MeasuredResponse measurement={measurement} speaker={chosen} />}
            <MeasuredRoom
              measurement={measurement}
              options={options.value}
              onChange={(next) => (options.value = next)}
            />
          </>
        )}
      </div>
    </div>
  );
}
