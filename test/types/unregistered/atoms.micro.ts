import type { Effect } from "effect/Effect";
import { effectAtom } from "#hooks";

declare const full: Effect<number>;

// @ts-expect-error: a full Effect needs the adapter
effectAtom(() => full);
