import * as Effect from "effect/Effect";
import * as Schedule from "effect/Schedule";
import * as Stream from "effect/Stream";
import { useAtomStore, useRunEffect } from "effect-micro-hooks/effect";
import { useState } from "react";
import { Client } from "./client";
import { chat, put } from "./messages";
import type { Page } from "./protocol";

/** Puts the room's changes in every list, from the moment at which the first `pages` were read. */
export const useLive = (pages: Page[] | undefined) => {
  const store = useAtomStore();
  const [status, setStatus] = useState<"connecting" | "live" | "lost">("connecting");
  const [start, setStart] = useState<number>();
  if (pages && start === undefined) setStart(Math.min(...pages.map((page) => page.asOf)));

  useRunEffect(() => {
    if (start === undefined) return Effect.void;
    // A new connection goes on from where the last one stopped, so no list has to load again.
    let since = start;
    return Stream.unwrap(Client.useSync((client) => client.Live({ since }))).pipe(
      Stream.timeout("40 seconds"),
      Stream.runForEach(({ messages, asOf }) =>
        Effect.sync(() => {
          since = asOf;
          setStatus("live");
          if (!messages.length) return;
          store.update(chat, (old) => messages.reduce(put, old), { repeatable: true });
        }),
      ),
      // However the stream ends, it opens again.
      Effect.exit,
      Effect.andThen(Effect.sync(() => setStatus("lost"))),
      Effect.repeat(Schedule.jittered(Schedule.spaced("2 seconds"))),
    );
  }, [start, store]);

  return status;
};
