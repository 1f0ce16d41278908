import { isFailure, type TwoWayList } from "effect-micro-hooks/effect";
import { useCallback } from "react";
import { giveFocusToList, moveFocus } from "../move-focus";
import type { Message, Page } from "../protocol";
import type { Place } from "../use-place";
import { useVirtualList } from "../use-virtual-list";
import { Row } from "./row";

type Props = {
  list: TwoWayList<Page, unknown>;
  place: Place;
  /** The rows are still those of the last place. */
  isPrevious: boolean;
  goTo: (at: null) => void;
  onEdit: (message: Message) => void;
};

export const Timeline = ({ list, place, isPrevious, goTo, onEdit }: Props) => {
  const { hasEarlier, earlier, loadEarlier, hasMore, more, loadMore } = list;
  const { scroller, virtualizer, rows, items, isAtEnd } = useVirtualList(list, place, isPrevious);
  const { measureElement } = virtualizer;
  const followRow = useCallback(
    (row: HTMLElement) => {
      measureElement(row);
      return () => {
        giveFocusToList(row);
        measureElement(null);
      };
    },
    [measureElement],
  );
  return (
    <div className="timeline">
      <div
        ref={scroller}
        role="feed"
        aria-label="Messages"
        aria-busy={isPrevious}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard scrolls what has the focus
        tabIndex={0}
        onKeyDown={moveFocus}
      >
        <div style={{ height: virtualizer.getTotalSize() }}>
          {hasEarlier ? (
            <Edge side="top" hasFailed={isFailure(earlier)} retry={loadEarlier} />
          ) : (
            <p className="edge top">This is the start of the room.</p>
          )}
          {items.map(({ key, index, start }) => (
            <Row
              key={key}
              ref={followRow}
              data-index={index}
              style={{ top: start }}
              message={rows[index] as Message}
              linkedId={place.at}
              onEdit={onEdit}
            />
          ))}
          {hasMore && <Edge side="bottom" hasFailed={isFailure(more)} retry={loadMore} />}
        </div>
      </div>
      {!isAtEnd && (
        <button type="button" className="jump" onClick={() => goTo(null)}>
          Jump to latest
        </button>
      )}
    </div>
  );
};

const Edge = (props: { side: "top" | "bottom"; hasFailed: boolean; retry: () => void }) => (
  <p className={`edge ${props.side}`}>
    {props.hasFailed ? (
      <button type="button" onClick={props.retry}>
        These did not load. Try again
      </button>
    ) : (
      "Loading…"
    )}
  </p>
);
