import type { Report } from "./runtime.js";

/** Reports to the user's handler, or to `fallback` if there is none or it throws. */
export const reportTo =
  (handler: () => Report | undefined, fallback: Report): Report =>
  (error, key) => {
    try {
      const onError = handler();
      if (onError) onError(error);
      else fallback(error, key);
    } catch (thrown) {
      fallback(error);
      if (thrown !== error) fallback(thrown);
    }
  };
