// React's own loader, which turns the exports of a "use client" module into client references.
import * as react from "react-server-dom-webpack/node-loader";

export const { resolve } = react;

// It expects text, and Node gives a buffer.
export const load = (url, context, next) =>
  react.load(url, context, async (...args) => {
    const loaded = await next(...args);
    return loaded.format === "module" ? { ...loaded, source: String(loaded.source) } : loaded;
  });
