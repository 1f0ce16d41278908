import { createElement } from "react";
import useSWR, { SWRConfig } from "swr";
import { load } from "../load.js";

const config = { provider: () => new Map() };

export const Provider = ({ children }) => createElement(SWRConfig, { value: config }, children);

export const useValue = (key) => useSWR(key, load).data;
export const useShared = useValue;
