import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Confirmation } from "./controls/confirm_change";
import { Card } from "./controls/parts";
import { hertz } from "./format";
import { Master } from "./master";
import { Room } from "./room/room";
import { Live } from "./screens/live";
import { Microphone } from "./screens/microphone";
import { Outputs } from "./screens/outputs";
import { Rendering } from "./screens/rendering";
import { Scenes } from "./screens/scenes";
import { Spots } from "./screens/spots";
import { Takes } from "./screens/takes";
import { question } from "./state/changes";
import { oldLink, token, useToken } from "./state/client";
import { link, linkProblem, readOnly, refusedToken, settings, status } from "./state/link";
import { THINNEST, lagS, thinning } from "./state/pace";
import { sounding } from "./state/sounding";
import { paused } from "./state/tabs";

const SCREENS = { Live, Scenes, Takes, Spots, Rendering, Room, Microphone, Outputs };

function Pairing(): JSX.Element {
  return (
    <main class="centred">
      <Card title="Pair this device">
        <p>
          Run <code>sectorctl pair</code> on the server and scan the code that it shows, or paste its token
          here.
        </p>
        <input
          type="password"
          aria-label="Token"
          placeholder="Token"
          onInput={(event) => useToken(event.currentTarget.value)}
        />
        {token.value !== "" && token.value === refusedToken.value && (
          <p class="remark refusal" role="alert">
            sectord does not know this device's token. It may be mistyped, or have been replaced.
          </p>
        )}
      </Card>
    </main>
  );
}

/** It floats, so that no control moves at the moment when it is needed. */
function Howl(): JSX.Element | null {
  const { howlHz = 0 } = status.value ?? {};
  if (howlHz === 0) return null;
  return (
    <p class="banner howl" role="alert">
      Howl near {hertz(howlHz)}: the loudspeakers feed back into the microphone.
    </p>
  );
}

function Cautions(): JSX.Element {
  return (
    <>
      {thinning.value > 0 && (
        <p class="banner slow row" role="status">
          <span class="grow">
            Slow link: {lagS.value > 0 && `what you see is ${lagS.value} s behind; `}
            the map and meters are {thinning.value === THINNEST ? "off" : "slowed down"}. Mute gets through.
          </span>
          <button onClick={() => (thinning.value = 0)}>Try full speed</button>
        </p>
      )}
      {oldLink.value && (
        <p class="banner slow row" role="status">
          <span class="grow">That pairing link no longer works. This device keeps its own token.</span>
          <button onClick={() => (oldLink.value = false)}>OK</button>
        </p>
      )}
    </>
  );
}

function Banner(): JSX.Element {
  if (paused.value) {
    return (
      <p class="banner row" role="alert">
        <span class="grow">Paused for four newer tabs: what you see is stale.</span>
        <button onClick={() => (paused.value = false)}>Resume</button>
      </p>
    );
  }
  if (link.value !== "stale") return <Cautions />;
  return (
    <p class="banner" role="alert">
      No link to sectord: what you see is stale. Reconnecting… {linkProblem}
    </p>
  );
}

export function App(): JSX.Element {
  const [shown, setShown] = useState<keyof typeof SCREENS>("Live");
  if (link.value === "unpaired") return <Pairing />;
  const Screen = SCREENS[shown];
  const stale = link.value !== "live";
  return (
    <>
      <nav aria-label="Screens">
        <h1>sectord</h1>
        {(Object.keys(SCREENS) as (keyof typeof SCREENS)[]).map((name) => (
          <button
            key={name}
            aria-current={name === shown ? "page" : undefined}
            onClick={() => {
              question.value?.answer(false);
              setShown(name);
            }}
          >
            {name}
          </button>
        ))}
      </nav>
      <Banner />
      <div class="stage">
        <main key={shown} inert={stale || question.value !== undefined}>
          <fieldset disabled={readOnly.value}>
            {sounding.value && <Screen settings={sounding.value} />}
          </fieldset>
        </main>
        <Confirmation />
        {!stale && <Howl />}
      </div>
      {settings.value && <Master stale={stale} />}
    </>
  );
}
