import { hydrateRoot } from "react-dom/client";
import { services, store } from "../browser-store.js";
import { App } from "./app.js";

hydrateRoot(
  document.querySelector("main") as HTMLElement,
  <App store={store} services={services} />,
  {
    // Where the server gave up on a boundary, React renders it here and the visitor loses nothing.
    // By default React would also report that as an uncaught error.
    onRecoverableError: (error) => console.warn("Rendered again in the browser:", error),
  },
);
