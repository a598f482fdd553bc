import { journeys } from "./journeys.mjs";
import { suite } from "./rig.mjs";

suite("the main journeys in Firefox", journeys, "firefox");
