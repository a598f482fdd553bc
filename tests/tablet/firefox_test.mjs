import { journeys } from "./journeys.mjs";
import { suite } from "./rig.mjs";
import { roomJourneys } from "./room_journeys.mjs";

function everyJourney(rig) {
  journeys(rig);
  roomJourneys(rig);
}

suite("the main journeys in Firefox", everyJourney, "firefox");
