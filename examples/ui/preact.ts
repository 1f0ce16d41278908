// What the examples need from Preact. They import it as `#ui`.
export { type ComponentChildren as Children, render as mount } from "preact";
export { useEffect, useId, useLayoutEffect, useRef, useState } from "preact/hooks";
