import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { useEffectCallback, useEffectStream } from "#hooks";
import { Fx } from "#programs";
import { flush, mount } from "../support/harness.jsx";

const require = createRequire(import.meta.filename);

const SOURCE = `
function Feed({ room, subscribe, expose }) {
  const messages = useEffectStream(
    (emit) => subscribe(room, (text) => emit((before = []) => [...before, text])),
    [room, subscribe],
  );
  const [sent, send] = useEffectCallback(() => Fx.succeed(room));
  expose(send);
  return [messages.value?.join(""), sent.value].join(" ");
}`;

test("under React Compiler every emission shows, and callbacks have the latest props", {
  timeout: 30_000,
}, async () => {
  const { code } = require("@babel/core").transformSync(SOURCE, {
    filename: "feed.js",
    sourceType: "script",
    configFile: false,
    plugins: [[require("babel-plugin-react-compiler"), { panicThreshold: "all_errors" }]],
  });
  expect(code).toContain("react/compiler-runtime");
  const scope = { require, useEffectStream, useEffectCallback, Fx };
  const Feed = new Function(...Object.keys(scope), `${code}; return Feed`)(...Object.values(scope));

  const rooms = {};
  let send;
  const props = {
    subscribe: (room, listener) => Fx.sync(() => (rooms[room] = listener)),
    expose: (given) => (send ??= given),
  };
  const { container, rerender } = mount(<Feed room="a" {...props} />);
  await flush();
  const shown = [];
  for (const burst of ["1", "23", "4"]) {
    for (const text of burst) rooms.a(text);
    await flush();
    shown.push(container.textContent.trim());
  }
  expect(shown).toEqual(["1", "123", "1234"]);

  rerender(<Feed room="b" {...props} />);
  await flush();
  rooms.b("5");
  await send();
  await flush();
  expect(container.textContent).toBe("5 b");
});
