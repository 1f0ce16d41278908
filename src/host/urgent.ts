import { later } from "../core/later.js";

/** React holds back updates made inside a form action or a transition. A repeat gets through. */
export const repeatUrgently = (update: () => void): unknown => later(update);
