import {
  isFailure,
  latestValue,
  useAtomMutation,
  useInfiniteAtom,
  useKeepPrevious,
} from "effect-micro-hooks/effect";
import { useState } from "react";
import { explain } from "../explain";
import { chat, edit, send } from "../messages";
import { Draft, ME, type Message } from "../protocol";
import { useLive } from "../use-live";
import { usePlace } from "../use-place";
import { Composer } from "./composer";
import { Header } from "./header";
import { Outbox } from "./outbox";
import { Timeline } from "./timeline";

export const Room = () => {
  const [place, goTo] = usePlace();
  const [shown, isPrevious] = useKeepPrevious(chat(place.at));
  const list = useInfiniteAtom(shown);
  const pages = latestValue(list.state);
  const status = useLive(pages);
  const [, runSend] = useAtomMutation(send);
  const [, runEdit] = useAtomMutation(edit);
  const [editing, setEditing] = useState<Message>();

  const onSubmit = (text: string) => {
    if (!editing) {
      runSend(new Draft({ key: crypto.randomUUID(), text, revision: 1, writtenAt: new Date() }));
      goTo(null);
    } else if (text !== editing.text) {
      runEdit(new Draft({ ...editing, text, revision: editing.revision + 1 }));
    }
    setEditing(undefined);
  };
  const editLast = () =>
    setEditing(pages?.flatMap((page) => page.messages).findLast(({ author }) => author === ME));

  return (
    <main>
      <Header status={status} goTo={goTo} />
      {isFailure(list.state) && (
        <p className="notice" role="alert">
          <span>{explain(list.state.error)}</span>
          {(pages || list.state.error._tag !== "NotFound") && (
            <button type="button" onClick={list.restart}>
              Try again
            </button>
          )}
          {place.at && (
            <button type="button" onClick={() => goTo(null)}>
              Go to the latest
            </button>
          )}
        </p>
      )}
      {pages ? (
        <Timeline
          list={list}
          place={place}
          isPrevious={isPrevious}
          goTo={goTo}
          onEdit={setEditing}
        />
      ) : (
        <p className="empty">{!isFailure(list.state) && "Loading messages…"}</p>
      )}
      <Outbox />
      <Composer
        editing={editing}
        onSubmit={onSubmit}
        onCancel={() => setEditing(undefined)}
        onEditLast={editLast}
      />
    </main>
  );
};
