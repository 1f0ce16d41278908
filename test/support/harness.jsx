import { setImmediate, setTimeout } from "node:timers/promises";
import { inject } from "vitest";
import { EffectRuntimeProvider } from "#hooks";
import { Fx } from "#programs";
import { Component, Fragment, render, StrictMode, useLayoutEffect } from "#ui";

/** This project's `{ ui, library, programs, effect, kind, strict, named }`. */
export const setup = inject("setup");

/** What was written to the console. Anything there fails a test, unless it sets `expected`. */
export const consoleLog = { calls: [], expected: false };

/** Lets programs, finalizers and renders run until all are waiting for something. */
export const flush = async () => {
  for (let turn = 0; turn < 12; turn++) await (turn === 6 ? setTimeout() : setImmediate());
};

/** A program that waits until the test settles it, and that records starts and aborts. */
export const gate = () => {
  let settle;
  const settled = new Promise((resolve) => {
    settle = resolve;
  });
  const self = {
    starts: 0,
    aborts: 0,
    program: Fx.flatMap(
      Fx.promise((signal) => {
        self.starts++;
        signal.addEventListener("abort", () => self.aborts++);
        return settled;
      }),
      (next) => next(),
    ),
    succeed: (value) => end(() => Fx.succeed(value)),
    fail: (error) => end(() => Fx.fail(error)),
    die: (error) => end(() => Fx.die(error)),
  };
  const end = (next) => {
    settle(next);
    return flush();
  };
  return self;
};

/** A resource that writes "open name" and "close name" to `log`. `closing` delays the latter. */
export const resource = (log, name, closing = Fx.void) =>
  Fx.acquireRelease(
    Fx.sync(() => void log.push(`open ${name}`)),
    () => Fx.flatMap(closing, () => Fx.sync(() => void log.push(`close ${name}`))),
  );

export class Boundary extends Component {
  state = { failed: false };
  static getDerivedStateFromError() {
    return { failed: true };
  }
  componentDidCatch(error) {
    // React logs what a boundary catches.
    consoleLog.expected = true;
    this.props.onCatch?.(error);
  }
  render() {
    return this.state.failed ? (this.props.fallback ?? "crashed") : this.props.children;
  }
}

const Root = setup.strict ? StrictMode : Fragment;

/** Renders an element, under StrictMode where the project asks for it. */
export const mount = (element, options) => render(element, { wrapper: Root, ...options });

/**
 * Mounts a hook beneath a boundary and a provider. `provider` holds more props for that, or is
 * `false` for none. `commits` has each committed result, `caught` what the boundary got, and
 * `reported` what the provider's `onError` got.
 */
export const mountHook = async (useHook, { props, provider = {} } = {}) => {
  const hook = { commits: [], caught: [], reported: [], current: undefined };
  const Probe = ({ args }) => {
    const result = useHook(args);
    useLayoutEffect(() => {
      hook.current = result;
      hook.commits.push(result);
    });
    return null;
  };
  const onError = (error) => hook.reported.push(error);
  const now = { props, provider, shown: true };
  const tree = () => {
    const probe = (
      <Boundary onCatch={(error) => hook.caught.push(error)}>
        {now.shown && <Probe args={now.props} />}
      </Boundary>
    );
    if (!now.provider) return probe;
    return (
      <EffectRuntimeProvider onError={onError} {...now.provider}>
        {probe}
      </EffectRuntimeProvider>
    );
  };
  const { rerender, unmount } = mount(tree());
  const update = (change) => {
    Object.assign(now, change);
    rerender(tree());
    return flush();
  };

  hook.setProps = (props) => update({ props });
  hook.setProvider = (provider) => update({ provider });
  /** Unmounts the hook's component and leaves the provider. */
  hook.remove = () => update({ shown: false });
  hook.unmount = () => {
    unmount();
    return flush();
  };
  await flush();
  return hook;
};
