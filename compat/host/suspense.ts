// A retry remounts all that is beneath a Preact boundary, so asking by waking a reader would show.
// This looks at the boundary instead, through the shortened names that preact/compat itself uses.
// Where those are not found, nothing is known, and the reader is woken as on React.
import { options } from "preact";

/** What has become of one reader that suspended. */
type Suspension = () => "waiting" | "retrying" | "unknown";

interface Boundary {
  readonly props: { readonly children?: unknown };
  /** `_childDidSuspend` */
  readonly __c?: unknown;
  /** `_parentDom`, until it unmounts. */
  readonly __P?: unknown;
  /** `_pendingSuspensionCount` */
  readonly __u?: number;
}

interface VNode {
  /** `_parent` */
  readonly __?: VNode | null;
  /** `_component` */
  readonly __c?: Boundary | null;
}

/** `_catchError` */
type Catching = { __e(thrown: unknown, vnode: VNode, ...rest: unknown[]): void };

const boundaryAbove = (vnode: VNode): Boundary | undefined => {
  for (let above = vnode.__; above; above = above.__) if (above.__c?.__c) return above.__c;
};

const suspensions = /* @__PURE__ */ new WeakMap<object, Suspension[]>();

export const watchSuspension = (entry: object): void => {
  const catching = options as Catching;
  const catchError = catching.__e;
  let boundary: Boundary | undefined;
  let children: unknown;
  catching.__e = (thrown, vnode, ...rest) => {
    catching.__e = catchError;
    boundary = boundaryAbove(vnode);
    children = boundary?.props.children;
    catchError(thrown, vnode, ...rest);
  };
  const readers = suspensions.get(entry) ?? [];
  suspensions.set(entry, readers);
  readers.push(() => {
    if (!boundary?.__P || boundary.props.children !== children) return "unknown";
    return boundary.__u ? "waiting" : "retrying";
  });
};

/** It forgets the readers that it cannot vouch for, as the caller then wakes them. */
export const whoStillWaits = (entry: object): "all" | "some" | undefined => {
  const readers = suspensions.get(entry) ?? [];
  const waiting = readers.filter((suspension) => suspension() === "waiting");
  suspensions.set(entry, waiting);
  if (waiting.length) return waiting.length === readers.length ? "all" : "some";
};

export const willBeRetried = (entry: object): boolean =>
  !!suspensions.get(entry)?.some((suspension) => suspension() !== "unknown");

export const forgetSuspensions = (entry: object): unknown => suspensions.delete(entry);

export const beatsToWait = (): number => 1;
