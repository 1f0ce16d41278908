import type * as compat from "effect-micro-hooks/compat/inspector";
import {
  inspect,
  mountInspector,
  type RunEvent,
  type RunReason,
} from "effect-micro-hooks/inspector";
import { typeOf } from "../support/exactly.js";

const stop = inspect((event) => {
  typeOf(event).is<RunEvent>();
  typeOf(event.id).is<number>();
  typeOf(event.kind).is<"hook" | "atom" | "services">();
  typeOf(event.label).is<string | undefined>();
  typeOf(event.type).is<"start" | "success" | "failure" | "defect" | "interrupt" | "close">();
  if (event.type === "start") typeOf(event.reason).is<RunReason>();
  if (event.type === "failure" || event.type === "defect") typeOf(event.error).is<unknown>();
  // @ts-expect-error: only a start has a reason
  event.reason;
});
typeOf(stop).is<() => void>();
typeOf(mountInspector()).is<() => void>();
typeOf(mountInspector({ onClose: () => {} })).is<() => void>();
typeOf(inspect).is<typeof compat.inspect>();
typeOf(mountInspector).is<typeof compat.mountInspector>();

// @ts-expect-error: not a reason
export const reason: RunReason = "boredom";
