import { atomFamily, type Emit, idle, match, streamAtom, useAtomValue } from "effect-micro-hooks";
import { useEffect, useState } from "#ui";
import { withApi } from "../api.js";

const viewerCount = atomFamily((url: string) =>
  streamAtom((emit: Emit<number | null>) => withApi((api) => api.watchViewers(url, emit)), {
    label: "viewers",
  }),
);

const useIsTabHidden = () => {
  const [isHidden, setHidden] = useState(false);
  useEffect(() => {
    const check = () => setHidden(document.hidden);
    check();
    document.addEventListener("visibilitychange", check);
    return () => document.removeEventListener("visibilitychange", check);
  }, []);
  return isHidden;
};

/** A live count from server-sent events. Pausing, hiding the tab or unmounting closes the connection. */
export const Viewers = ({ url }: { url: string }) => {
  const [live, setLive] = useState(true);
  const isHidden = useIsTabHidden();
  const viewers = useAtomValue(live && !isHidden ? viewerCount(url) : null) ?? idle();

  return (
    <p className="viewers" data-live={live}>
      <span role="status">
        {match(viewers, {
          idle: () => "Live count paused",
          pending: () => "Connecting…",
          success: (count) => (count === null ? "Reconnecting…" : `${count} viewing now`),
          failure: {},
        })}
      </span>
      <button type="button" className="toggle" onClick={() => setLive(!live)}>
        {live ? "Pause" : "Resume"}
      </button>
    </p>
  );
};
