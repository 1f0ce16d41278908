import { Activity } from "react";
import { expect, test } from "vitest";
import {
  EffectRuntimeProvider,
  latestValue,
  mutation,
  useAtomMutation,
  useAtomValue,
} from "#hooks";
import { flush, gate, mount } from "../../support/harness.jsx";
import { gatedAtom } from "../atoms/helpers.jsx";
import { plus } from "./helpers.jsx";

test.each(["optimistic", "confirmed"])(
  "a provider that was hidden during a call loads what %s edits",
  async (option) => {
    const [likes, runs] = gatedAtom();
    const request = gate();
    const like = mutation("like", () => request.program, {
      [option]: (update) => update(likes, plus(1)),
    });
    const Likes = () => {
      const [, run] = useAtomMutation(like);
      return <button onClick={() => run()}>{latestValue(useAtomValue(likes))}</button>;
    };
    const tree = (mode) => (
      <Activity mode={mode}>
        <EffectRuntimeProvider>
          <Likes />
        </EffectRuntimeProvider>
      </Activity>
    );
    const { container, rerender } = mount(tree("visible"));
    await flush();
    await runs.at(-1).succeed(10);
    container.querySelector("button").click();
    for (const mode of ["hidden", "visible"]) {
      rerender(tree(mode));
      await flush();
    }
    await runs.at(-1).succeed(10);
    await request.succeed();
    await runs.at(-1).succeed(11);
    expect(container.textContent).toBe("11");
  },
);
