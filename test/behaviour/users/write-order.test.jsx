// A write goes on after new services or a sign-in, so the same person's next write must wait for it.
import { describe, expect, test } from "vitest";
import { mutation, useAtomMutation, useEffectCallback } from "#hooks";
import { flush, gate } from "../../support/harness.jsx";
import { as } from "../atoms/services.js";
import { ADA, openApp, PLACES } from "./helpers.jsx";

const QUEUE = { concurrency: "queue" };

const WRITERS = {
  "a hook": (send) => () => useEffectCallback(send, QUEUE),
  "a mutation": (send) => {
    const save = mutation("save", send, QUEUE);
    return () => useAtomMutation(save);
  },
};

describe.each(PLACES)("in $name", (place) => {
  describe.each(Object.keys(WRITERS))("the queue of %s", (writer) => {
    /** Makes a write on each side of a change, and gives the requests that are sent. */
    const writeAround = async (props, change) => {
      const sent = [];
      const send = () => sent[sent.push(gate()) - 1].program;
      const app = await openApp(place, props, WRITERS[writer](send));
      app.current[1]();
      await flush();
      await app.change(change);
      app.current[1]();
      await flush();
      return sent;
    };

    test.each([
      ["new services", ADA, { services: as("renewed") }],
      ["a sign-in", { user: null }, { user: "Ada" }],
    ])("keeps its order through %s", async (_, props, change) => {
      const sent = await writeAround(props, change);
      expect(sent).toHaveLength(1);
      await sent[0].succeed();
      expect(sent).toMatchObject([{ aborts: 0 }, { aborts: 0 }]);
    });

    test("does not hold up the next user", async () => {
      expect(await writeAround(ADA, { user: "Bob" })).toMatchObject([{ aborts: 1 }, { aborts: 0 }]);
    });
  });
});
