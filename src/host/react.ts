"use client";

// The only import of React, as each further one would be repeated in an app's bundle. It is a
// namespace, because esbuild keeps every name of a list, used or not.
import * as React from "react";

export const createContext: typeof React.createContext = React.createContext;
export const createElement: typeof React.createElement = React.createElement;
export const useContext: typeof React.useContext = React.useContext;
export const useDebugValue: typeof React.useDebugValue = React.useDebugValue;
export const useEffect: typeof React.useEffect = React.useEffect;
export const useInsertionEffect: typeof React.useInsertionEffect = React.useInsertionEffect;
export const useMemo: typeof React.useMemo = React.useMemo;
export const useState: typeof React.useState = React.useState;
export const useSyncExternalStore: typeof React.useSyncExternalStore = React.useSyncExternalStore;
export const version: typeof React.version = React.version;
