import { render } from "preact";
import { App } from "./app";
import { takeTokenFromAddress } from "./state/client";
import { keepLinked, relink } from "./state/link";
import "./style.css";

render(<App />, document.body);
void takeTokenFromAddress().then(keepLinked);
addEventListener("hashchange", () => void takeTokenFromAddress().then(relink));
