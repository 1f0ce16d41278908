import * as DateTime from "effect/DateTime";
import * as Duration from "effect/Duration";
import * as Option from "effect/Option";
import { expect, test } from "vitest";
import { query } from "#hooks";
import { Fx } from "#programs";

const search = query("search", (...args) => Fx.succeed(args));
const time = (DateTime.makeUnsafe ?? DateTime.unsafeMake)(0);

test.each([
  ["an Option", [Option.some(1)], /argument 1 is not \(Option\)\. Pass Option\.getOrNull/],
  ["no Option", ["a", Option.none()], /argument 2 is not \(Option\)/],
  ["a DateTime", [{ since: time }], /"since" in argument 1 is not \(DateTime\).*formatIso/],
  ["a Duration", [Duration.seconds(1)], /argument 1 is not \(Duration\).*toMillis/],
  ["a Date", [[new Date()]], /"0" in argument 1 is not \(Date\).*toISOString/],
  ["NaN", [Number.NaN], /argument 1 is not \(NaN\)/],
  ["a gap", [undefined, 1], /argument 1 is not \(undefined\).*null/],
])("an argument that is %s is named, with what to do", (_, args, message) => {
  expect(() => search(...args)).toThrow(message);
  expect(() => search(...args)).toThrow(/"search".*atomFamily/);
});

test("an argument that holds itself is refused too", () => {
  const loop = [];
  loop.push(loop);
  expect(() => search(loop)).toThrow(/"search" must be JSON/);
});
