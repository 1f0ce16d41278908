import { Linter } from "eslint";
import reactHooks from "eslint-plugin-react-hooks";
import { describe, expect, test } from "vitest";

const additionalHooks = "(useRunEffect|useEffectResult|useEffectStream)";

const lint = (body) =>
  new Linter()
    .verify(`export function useItem(id) { ${body} }`, {
      plugins: { "react-hooks": reactHooks },
      rules: {
        "react-hooks/rules-of-hooks": "error",
        "react-hooks/exhaustive-deps": ["warn", { additionalHooks }],
      },
    })
    .map(({ message }) => message);

describe.each([
  ["useRunEffect", "() => load(id)"],
  ["useEffectResult", "() => id && load(id)"],
  ["useEffectStream", "(emit) => follow(id, emit)"],
])("exhaustive-deps on %s", (hook, source) => {
  test("warns of a missing dep", () => {
    expect(lint(`${hook}(${source}, []);`)).toEqual([
      expect.stringContaining("missing dependency: 'id'"),
    ]);
  });

  test("passes correct code, with options too", () => {
    expect(lint(`${hook}(${source}, [id]); ${hook}(${source}, [id], { onError });`)).toEqual([]);
  });

  test("says that it cannot check a source that is not a function", () => {
    expect(lint(`${hook}(load(id), [id]);`)).toEqual([expect.stringContaining("inline function")]);
  });
});

test("the setting leaves the hooks that take no deps alone", () => {
  const body = `
    useEffectCallback(() => save(id), { concurrency: "latest" });
    useActionStateEffect(() => save(id), idle());
    useEffectReducer(() => save(id), 0);
    useEffectState(() => id);
    useOptimisticEffect(id);
    useTransitionEffect();
    useEffectRuntime();`;
  expect(lint(body)).toEqual([]);
});
