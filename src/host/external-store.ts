export { useSyncExternalStore } from "./react.js";
