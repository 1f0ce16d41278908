// The app that the model test drives. It records what happens, and judges nothing.
import * as Context from "effect/Context";
import {
  EffectRuntimeProvider,
  failure,
  success,
  useActionStateEffect,
  useEffectCallback,
  useEffectReducer,
  useEffectResult,
  useOptimisticEffect,
} from "#hooks";
import { Fx, makeTag, service } from "#programs";
import { useLayoutEffect } from "#ui";
import { flush, mount } from "./harness.jsx";

export const WRITERS = ["parallel", "queue", "latest", "drop", "action", "reducer", "optimistic"];

const Session = makeTag("Session");

const useCalls = (concurrency) => {
  const [state, call, cancel] = useEffectCallback((program) => program, { concurrency });
  return { state, call, cancel };
};

const useWriters = () => {
  const action = useActionStateEffect((_, program) => program);
  const reducer = useEffectReducer((_, program) => program);
  const optimistic = useOptimisticEffect(undefined);
  return {
    parallel: useCalls("parallel"),
    queue: useCalls("queue"),
    latest: useCalls("latest"),
    drop: useCalls("drop"),
    action: { state: action[0], call: action[1], pending: action[2], cancel: action[3] },
    reducer: {
      state: { value: reducer[0], error: reducer[3] },
      call: reducer[1],
      pending: reducer[2],
    },
    optimistic: {
      state: { value: optimistic[0] },
      call: (program) => optimistic[1]((shown) => shown, program),
      pending: optimistic[2],
    },
  };
};

const Probe = ({ itemKey, user, load, onCommit }) => {
  const [read, refresh] = useEffectResult(() => load(itemKey), [itemKey]);
  const writers = useWriters();
  useLayoutEffect(() => {
    const states = [read, ...Object.values(writers).map(({ state }) => state)];
    onCommit({
      key: itemKey,
      user,
      read,
      refresh,
      writers,
      values: states.flatMap((state) => state.value ?? state.previous ?? []),
      errors: states.flatMap((state) => state.error ?? []),
      pending:
        states.some((state) => state._tag === "pending" || state.refreshing) ||
        Object.values(writers).some(({ pending }) => pending),
    });
  });
  return null;
};

export const createWorld = () => {
  const world = { mounted: true, resources: [], runs: [], writes: [], commits: [], reported: [] };
  const waiting = [];
  const wait = Fx.promise(() => new Promise((resolve) => waiting.push(resolve)));
  const answer = (index, succeeds) => waiting.splice(index % waiting.length, 1)[0]?.(succeeds);

  /** Every third one is slow to close, and so takes an answer too. */
  const acquire = (facts, onRelease) =>
    Fx.acquireRelease(
      Fx.sync(() => {
        const resource = { ...facts, releases: 0, slow: world.resources.length % 3 === 2 };
        world.resources.push(resource);
        return resource;
      }),
      (resource) =>
        Fx.map(resource.slow ? wait : Fx.void, () => {
          resource.releases++;
          onRelease?.();
        }),
    );

  const programOf = (run) => {
    const id = world.runs.push(run);
    return Fx.gen(function* () {
      run.starts = (run.starts ?? 0) + 1;
      const session = yield* service(Session);
      yield* acquire({ id }, () => (run.outlivedServices = session.releases > 0));
      const result = { id, key: run.key, user: session.user };
      const succeeds = yield* wait;
      run.ended = succeeds ? success(result) : failure(result);
      return succeeds ? result : yield* Fx.fail(result);
    });
  };

  const servicesOf = (user) => Fx.map(acquire({ user }), (open) => Context.make(Session, open));
  const now = { key: 0, user: 0, services: servicesOf(0) };
  const tree = () => (
    <EffectRuntimeProvider services={now.services} onError={(error) => world.reported.push(error)}>
      {world.mounted && (
        <Probe
          itemKey={now.key}
          user={now.user}
          load={(key) => Fx.suspend(() => programOf({ key }))}
          onCommit={(commit) => world.commits.push(commit)}
        />
      )}
    </EffectRuntimeProvider>
  );
  const { rerender } = mount(tree());

  // Steps use the last commit even after unmount, as a timer or a late handler would.
  const writerNamed = (name) => world.commits.at(-1).writers[name];
  const unsettledOf = ({ call }) =>
    world.writes.filter((write) => write.call === call && !write.resolved);
  const excuse = (writes) => {
    for (const write of writes) write.mayBeStopped = true;
  };

  world.steps = {
    toggle: () => {
      world.mounted = !world.mounted;
      rerender(tree());
    },
    changeKey: () => {
      now.key = (now.key + 1) % 3;
      rerender(tree());
    },
    changeServices: () => {
      now.services = servicesOf(++now.user);
      rerender(tree());
    },
    refresh: () => world.commits.at(-1).refresh(),
    dispatch: (name) => {
      const writer = writerNamed(name);
      const write = { writer: name, call: writer.call };
      const ahead = unsettledOf(writer);
      if (name === "latest") excuse(ahead);
      if (name === "drop" && ahead.length) excuse([write]);
      world.writes.push(write);
      write.promised = writer.call(programOf(write))?.then((state) => (write.resolved = { state }));
    },
    cancel: (name) => {
      const writer = writerNamed(name);
      if (!writer.cancel) return;
      excuse(unsettledOf(writer));
      const settled = world.writes.filter(({ call, ended }) => call === writer.call && ended);
      if (name === "action") for (const write of settled) write.mayBeRestored = true;
      writer.cancel();
    },
    succeed: (index) => answer(index, true),
    fail: (index) => answer(index, false),
  };

  world.settleAll = async () => {
    await flush();
    while (waiting.length) {
      for (const resolve of waiting.splice(0)) resolve(true);
      await flush();
    }
  };
  return world;
};
