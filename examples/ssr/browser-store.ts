import { createStore, hydrate } from "effect-micro-hooks";
import { httpApi } from "../reviews/api.js";
import { ownVisitor } from "../reviews/visitor.js";
import "../reviews/styles/page.css";
import "../reviews/styles/reviews.css";

export const services = httpApi(location.origin, ownVisitor());

// With the server's values in the store before the first render, nothing is requested again.
export const store = createStore();
hydrate(store, document.getElementById("state")?.textContent);
