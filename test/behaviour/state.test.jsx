import { describe, expect, test } from "vitest";
import {
  failure,
  idle,
  isFailure,
  isIdle,
  isPending,
  isSuccess,
  match,
  pending,
  success,
} from "#hooks";

const STATES = [idle(), pending(), success(1), failure("no")];

test("states are plain data, with no key that they do not need", () => {
  expect(STATES).toStrictEqual([
    { _tag: "idle" },
    { _tag: "pending" },
    { _tag: "success", value: 1 },
    { _tag: "failure", error: "no" },
  ]);
});

test("each guard accepts its own state alone", () => {
  const accepted = [isIdle, isPending, isSuccess, isFailure].map((is) => STATES.filter(is));
  expect(accepted).toEqual(STATES.map((state) => [state]));
});

describe("match", () => {
  const cases = {
    pending: () => "wait",
    success: (value) => `got ${value}`,
    failure: (error) => `failed: ${error}`,
  };
  const byTag = (error, handlers) => match(failure(error), { ...cases, failure: handlers });

  test("picks the case, and idle defaults to pending", () => {
    const results = STATES.map((state) => match(state, cases));
    expect(results).toEqual(["wait", "wait", "got 1", "failed: no"]);
  });

  test("uses an idle case even if that gives nothing", () => {
    expect(match(idle(), { ...cases, idle: () => null })).toBeNull();
  });

  test("passes the previous value to pending and failure", () => {
    const previous = { pending: (last) => last, failure: (_, last) => last };
    expect(match({ ...pending(), previous: 1 }, previous)).toBe(1);
    expect(match({ ...failure("no"), previous: 2 }, previous)).toBe(2);
  });

  test("picks a failure's handler by tag, and gives it the very error", () => {
    const error = { _tag: "Gone" };
    expect(byTag(error, { Busy: () => 1, Gone: (given) => given, _: () => 2 })).toBe(error);
  });

  test.each([[{ _tag: "Other" }], [{ _tag: "constructor" }], ["text"], [null], [undefined]])(
    "sends the error %j to _",
    (error) => {
      expect(byTag(error, { Gone: () => "gone", _: (given) => [given] })).toEqual([error]);
    },
  );

  test("names a tag that has no handler", () => {
    expect(() => byTag({ _tag: "Busy" }, { Gone: () => 1 })).toThrow(/Busy/);
  });
});
