import { createStore, hydrate } from "effect-micro-hooks";
import { httpApi } from "../reviews/api.js";
import "../reviews/styles/page.css";
import "../reviews/styles/reviews.css";

export const services = httpApi(location.origin);

// With the server's values in the store before the first render, nothing is requested again.
export const store = createStore();
hydrate(store, document.getElementById("state")?.textContent);
