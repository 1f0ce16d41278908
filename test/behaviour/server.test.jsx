import * as Context from "effect/Context";
import { expect, test } from "vitest";
import { EffectRuntimeProvider } from "#hooks";
import { Fx } from "#programs";
import { renderToString } from "#ui";
import { HOOKS, READS_WITH_DEPS } from "../support/every-hook.js";
import { flush, mount } from "../support/harness.jsx";
import { inOrder, note } from "../support/observe.js";

const page = (log) => {
  const Row = ({ name, useHook }) => {
    const { pending } = useHook({ build: () => inOrder(note(log, name), Fx.promise(flush)) });
    return <li>{`${name} ${pending ? "waits" : "rests"}`}</li>;
  };
  return (
    <EffectRuntimeProvider services={inOrder(note(log, "services"), Fx.succeed(Context.empty()))}>
      <ul>
        {HOOKS.map((kind) => (
          <Row key={kind.name} {...kind} />
        ))}
      </ul>
    </EffectRuntimeProvider>
  );
};

test("a server runs no program, and renders reads as pending", async () => {
  const log = [];
  const html = renderToString(page(log));
  await flush();
  expect(log).toEqual([]);
  expect(html.match(/\w+(?= waits)/g)).toEqual(["useEffectResult", "useEffectStream"]);
});

test("hydration matches, keeps the elements, and then starts each read once", async () => {
  const log = [];
  const container = document.body.appendChild(document.createElement("div"));
  const html = renderToString(page(log));
  container.innerHTML = html;
  const row = container.querySelector("li");
  mount(page(log), { container, hydrate: true });
  expect(container.innerHTML).toBe(html);
  await flush();
  expect(container.querySelector("li")).toBe(row);
  expect(log).toEqual(["services", ...READS_WITH_DEPS.map(({ name }) => name)]);
});
