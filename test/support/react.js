export { cleanup, fireEvent, render } from "@testing-library/react";
export {
  Component,
  Fragment,
  StrictMode,
  useEffect,
  useLayoutEffect,
  useState,
} from "react";
export { renderToString } from "react-dom/server";
