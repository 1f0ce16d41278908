// All ten hooks behind one shape, for what the contract says of every one of them.
import {
  useActionStateEffect,
  useEffectCallback,
  useEffectReducer,
  useEffectResult,
  useEffectRuntime,
  useEffectState,
  useEffectStream,
  useOptimisticEffect,
  useRunEffect,
  useTransitionEffect,
} from "#hooks";
import { flush, mountHook } from "./harness.jsx";

const shown = (state) => ({ error: state.error, pending: state._tag === "pending" });

// Each runs what `build` returns, at mount or from `start`. `functions` are those that it returned.
const useAnyRun = ({ build, onError, deps = [] }) => {
  useRunEffect(build, deps, { onError });
  return { functions: [] };
};
const useAnyResult = ({ build, onError, deps = [] }) => {
  const [state, refresh] = useEffectResult(build, deps, { onError });
  return { ...shown(state), functions: [refresh] };
};
const useAnyStream = ({ build, onError, deps = [] }) => ({
  ...shown(useEffectStream(() => build(), deps, { onError })),
  functions: [],
});
const useAnyState = ({ build, onError }) => {
  const [, set, setAsEffect, state] = useEffectState(0, onError);
  return { ...shown(state), start: () => set(build()), functions: [set, setAsEffect] };
};
const useAnyCallback = ({ build, onError }) => {
  const [state, run, cancel] = useEffectCallback(build, { onError });
  return { ...shown(state), start: run, functions: [run, cancel] };
};
const useAnyTransition = ({ build, onError }) => {
  const [pending, start] = useTransitionEffect({ onError });
  return { pending, start: () => start(build), functions: [start] };
};
const useAnyAction = ({ build, onError }) => {
  const [state, dispatch, pending, cancel] = useActionStateEffect(build, undefined, { onError });
  return { error: state.error, pending, start: dispatch, functions: [dispatch, cancel] };
};
const useAnyOptimistic = ({ build, onError }) => {
  const [, set, pending] = useOptimisticEffect(0, undefined, { onError });
  return { pending, start: () => set(1, build), functions: [set] };
};
const useAnyReducer = ({ build, onError }) => {
  const [, dispatch, pending, error] = useEffectReducer(build, 0, onError);
  return { error: error ?? undefined, pending, start: dispatch, functions: [dispatch] };
};
const useAnyRuntime = ({ build, onError }) => {
  const { run } = useEffectRuntime({ onError });
  return { start: () => run(build), functions: [run] };
};

export const READS_WITH_DEPS = [
  { name: "useRunEffect", useHook: useAnyRun },
  { name: "useEffectResult", useHook: useAnyResult, showsFailure: true },
  { name: "useEffectStream", useHook: useAnyStream, showsFailure: true },
];

export const READS = [
  ...READS_WITH_DEPS,
  { name: "useEffectState", useHook: useAnyState, showsFailure: true, takesNoBuilder: true },
];

export const WRITES = [
  { name: "useEffectCallback", useHook: useAnyCallback, showsFailure: true },
  { name: "useTransitionEffect", useHook: useAnyTransition },
  { name: "useActionStateEffect", useHook: useAnyAction, showsFailure: true },
  { name: "useOptimisticEffect", useHook: useAnyOptimistic },
  { name: "useEffectReducer", useHook: useAnyReducer, showsFailure: true },
  { name: "useEffectRuntime", useHook: useAnyRuntime },
];

export const HOOKS = [...READS, ...WRITES];

/** Mounts one of the above and starts its program. `done` is what starting it returned. */
export const mountRunning = async ({ useHook }, build, { provider, ...props } = {}) => {
  const hook = await mountHook(useHook, { props: { build, ...props }, provider });
  hook.done = hook.current?.start?.();
  await flush();
  return hook;
};
