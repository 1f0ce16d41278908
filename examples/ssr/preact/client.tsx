import { hydrate } from "preact";
import { services, store } from "../browser-store.js";
import { App } from "./app.js";

hydrate(<App store={store} services={services} />, document.querySelector("main") as HTMLElement);
