export { createContext } from "preact";
export { useContext, useMemo } from "./hooks.js";
