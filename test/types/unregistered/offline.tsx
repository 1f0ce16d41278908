import { mutation } from "#hooks";
import { OfflineBoundary, type OfflineBoundaryProps } from "#offline-entry";
import type { Program } from "#programs";
import { typeOf } from "../support/exactly.js";

declare const save: (id: string, title: string) => Program<void, { readonly status: number }>;
declare const upload: (file: File) => Program<string, "too big">;
declare const props: OfflineBoundaryProps;
declare const maybe: number | undefined;

const rename = mutation("rename", save, { retryWhile: ({ status }) => status >= 500 });
const addPhoto = mutation("addPhoto", upload);

typeOf(props.version).is<number | string | undefined>();

export const App = () => (
  <OfflineBoundary name="jobs" version={3} maxAge={maybe} mutations={[rename, addPhoto]}>
    some text
    <OfflineBoundary name="reads only" version="2026-01" />
    {/* @ts-expect-error: it needs a name */}
    <OfflineBoundary />
    {/* @ts-expect-error: a plain function has no name to be stored under */}
    <OfflineBoundary name="jobs" mutations={[save]} />
    {/* @ts-expect-error: an age is a number of milliseconds */}
    <OfflineBoundary name="jobs" maxAge="7d" />
  </OfflineBoundary>
);
