// What a scene is played on: a fake clock, a server that counts loads, and a screen that keeps its
// frames. None of it knows which library is playing.
import { setImmediate } from "node:timers/promises";
import { onTestFinished, vi } from "vitest";

const TICK_MS = 10;

const settle = async () => {
  for (let turn = 0; turn < 4; turn++) {
    await setImmediate();
    vi.advanceTimersByTime(0);
  }
};

/** Lets this much time pass on the fake clock. */
export const pass = async (ms) => {
  await settle();
  for (let passed = 0; passed < ms; passed += TICK_MS) {
    vi.advanceTimersByTime(TICK_MS);
    await settle();
  }
};

export const after = (ms, value) => new Promise((resolve) => setTimeout(resolve, ms, value));

/** `ui` has a library's `h`, `useLayoutEffect`, `mount` and `createProvider`. */
export const createStage = ({ h, useLayoutEffect, mount, createProvider }) => {
  vi.useFakeTimers({
    toFake: ["Date", "performance", "setTimeout", "clearTimeout", "setInterval", "clearInterval"],
  });
  onTestFinished(() => vi.useRealTimers());

  const Provider = createProvider();
  const Screen = ({ useScreen }) => {
    const { shown, ...actions } = useScreen();
    useLayoutEffect(() => {
      stage.actions = actions;
      if (shown !== stage.frames.at(-1)) stage.frames.push(shown);
    });
    return null;
  };
  const { rerender } = mount(h(Provider));
  let visits = 0;

  const stage = {
    loads: 0,
    /** Each value that has been on screen, in order. */
    frames: [],
    actions: {},
    /** One request, whose reply holds what the server had when it was sent. */
    load(ms, reply) {
      stage.loads++;
      return after(ms, structuredClone(reply));
    },
    /** Goes to a screen, which is a hook that gives `shown` and its actions, or to none. */
    open(useScreen, wrap = (screen) => screen) {
      rerender(h(Provider, {}, useScreen && wrap(h(Screen, { useScreen, key: ++visits }))));
      return pass(0);
    },
    /** The scene is set: only what follows is counted. */
    begin() {
      stage.loads = 0;
      stage.frames.length = 0;
    },
  };
  return stage;
};
