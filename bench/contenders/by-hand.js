// The floor: no cancellation, no errors and no cache.
import { createContext, createElement, useContext, useEffect, useState } from "react";
import { load } from "../load.js";

export const useValue = (key) => {
  const [loaded, setLoaded] = useState();
  useEffect(() => {
    let current = true;
    load(key).then((value) => current && setLoaded({ key, value }));
    return () => {
      current = false;
    };
  }, [key]);
  return loaded?.key === key ? loaded.value : undefined;
};

const Shared = createContext();

export const SharedProvider = ({ sharedKey, children }) =>
  createElement(Shared.Provider, { value: useValue(sharedKey) }, children);

export const useShared = () => useContext(Shared);
