import { mutation } from "#hooks";
import {
  isCallOf,
  OfflineBoundary,
  type OfflineBoundaryProps,
  type OfflineStatus,
  type StoredCall,
  useOfflineStatus,
} from "#offline-entry";
import type { Program } from "#programs";
import { typeOf } from "../support/exactly.js";

declare const save: (id: string, title: string) => Program<void, { readonly status: number }>;
declare const upload: (file: File) => Program<string, "too big">;
declare const props: OfflineBoundaryProps;
declare const maybe: number | undefined;

const rename = mutation("rename", save, { retryWhile: ({ status }) => status >= 500 });
const addPhoto = mutation("addPhoto", upload);

typeOf(props.version).is<number | string | undefined>();

export const useStatus = () => {
  const status = useOfflineStatus();
  typeOf(status).is<OfflineStatus>();
  typeOf(status.isRestored).is<boolean>();
  typeOf(status.waitingOn).is<unknown>();
  typeOf(status.calls).is<readonly StoredCall[]>();
  for (const call of status.calls) {
    typeOf(call.name).is<string>();
    if (isCallOf(call, rename)) typeOf(call.args).is<[id: string, title: string]>();
    else if (!isCallOf(call, addPhoto)) typeOf(call.args).is<unknown[]>();
    else if (call.state._tag === "failure") typeOf(call.state.error).is<"too big">();
  }
};

export const App = () => (
  <OfflineBoundary name="jobs" version={3} maxAge={maybe} mutations={[rename, addPhoto]}>
    some text
    <OfflineBoundary name="own errors" isUnreachable={(error) => error === "down"} />
    <OfflineBoundary name="reads only" version="2026-01" />
    {/* @ts-expect-error: it needs a name */}
    <OfflineBoundary />
    {/* @ts-expect-error: a plain function has no name to be stored under */}
    <OfflineBoundary name="jobs" mutations={[save]} />
    {/* @ts-expect-error: an age is a number of milliseconds */}
    <OfflineBoundary name="jobs" maxAge="7d" />
  </OfflineBoundary>
);
