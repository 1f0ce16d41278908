import { Suspense, startTransition, useState } from "react";
import { flushSync } from "react-dom";
import { expect, test } from "vitest";
import { success, useEffectCallback, useEffectResult, useTransitionEffect } from "#hooks";
import { Fx } from "#programs";
import { flush, gate, mount, resource } from "../support/harness.jsx";
import { inOrder, note } from "../support/observe.js";

/**
 * Renders `useHook(page)` beneath Suspense. The page "slow" suspends until `arrive` is called.
 * `app.hook` is the result of the first page's latest render, and `app.go` changes the page.
 */
const mountPages = async (useHook) => {
  let arrived = false;
  let resolve;
  const arrival = new Promise((given) => (resolve = given));
  const app = {};
  const Page = ({ page }) => {
    if (page === "slow" && !arrived) throw arrival;
    return page;
  };
  const Content = ({ page }) => {
    const hook = useHook(page);
    if (page === "home") app.hook = hook;
    return (
      <p>
        <Page page={page} /> {hook.label}
      </p>
    );
  };
  const App = () => {
    const [page, go] = useState("home");
    app.go = go;
    return (
      <Suspense fallback={<hr />}>
        <Content page={page} />
      </Suspense>
    );
  };
  const { container } = mount(<App />);
  app.text = () => (container.querySelector("hr") ? "fallback" : container.textContent);
  app.arrive = () => {
    arrived = true;
    resolve();
    return flush();
  };
  await flush();
  return app;
};

test("content that Suspense hides keeps its run", async () => {
  const log = [];
  const load = gate();
  const app = await mountPages(() => ({
    label: useEffectResult(inOrder(resource(log, "feed"), load.program), [])[0].value,
  }));
  flushSync(() => app.go("slow"));
  await load.succeed("loaded");
  expect([app.text(), log]).toEqual(["fallback", ["open feed"]]);
  flushSync(() => app.go("home"));
  await flush();
  expect(app.text()).toBe("home loaded");
});

test("updates made by start are a real transition", async () => {
  const work = gate();
  const app = await mountPages(() => {
    const [isPending, start] = useTransitionEffect();
    return { start, label: isPending ? "pending" : "done" };
  });
  app.hook.start(() => {
    app.go("slow");
    return work.program;
  });
  await flush();
  expect(app.text()).toBe("home pending");
  await work.succeed();
  expect(app.text()).toBe("home pending");
  await app.arrive();
  expect(app.text()).toBe("slow done");
});

test("a render that is not committed starts nothing, stops nothing and lends no props", async () => {
  const log = [];
  const app = await mountPages((page) => ({
    label: useEffectResult(inOrder(resource(log, page), Fx.succeed(page)), [page])[0].value,
    run: useEffectCallback(() => Fx.succeed(page))[1],
  }));
  startTransition(() => app.go("slow"));
  await flush();
  expect(await app.hook.run()).toEqual(success("home"));
  await flush();
  expect([app.text(), log]).toEqual(["home home", ["open home"]]);
  await app.arrive();
  expect([app.text(), log]).toEqual(["slow slow", ["open home", "close home", "open slow"]]);
});

test("a read survives a transition to other deps that is abandoned", async () => {
  const log = [];
  const load = gate();
  const app = await mountPages((page) => ({
    label: useEffectResult(inOrder(note(log, page), load.program), [page])[0].value,
  }));
  startTransition(() => app.go("slow"));
  await flush();
  await load.succeed("loaded");
  app.go("home");
  await app.arrive();
  expect([app.text(), log]).toEqual(["home loaded", ["home"]]);
});

test("a write that starts inside a suspended transition is pending at once", async () => {
  const save = gate();
  const app = await mountPages(() => {
    const [state, run] = useEffectCallback(() => save.program);
    return { run, label: state._tag };
  });
  startTransition(() => {
    app.go("slow");
    app.hook.run();
  });
  await flush();
  expect(app.text()).toBe("home pending");
  await save.succeed();
  await app.arrive();
  expect(app.text()).toBe("slow success");
});
