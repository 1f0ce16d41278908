// The only import of React, as each further one would be repeated in an app's bundle.
export {
  createContext,
  createElement,
  useContext,
  useDebugValue,
  useEffect,
  useInsertionEffect,
  useMemo,
  useState,
  useSyncExternalStore,
  version,
} from "react";
