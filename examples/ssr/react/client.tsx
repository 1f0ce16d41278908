import { hydrateRoot } from "react-dom/client";
import { services, store } from "../browser-store.js";
import { App } from "./app.js";

hydrateRoot(
  document.querySelector("main") as HTMLElement,
  <App store={store} services={services} />,
);
