export { createContext, useContext, useMemo } from "./react.js";
