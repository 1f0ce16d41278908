export { cleanup, fireEvent, render } from "@testing-library/preact";
export { Component, Fragment, Fragment as StrictMode } from "preact";
export { useEffect, useLayoutEffect, useState } from "preact/hooks";
export { renderToString } from "preact-render-to-string";
