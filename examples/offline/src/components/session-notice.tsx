import { useAtomValue } from "effect-micro-hooks/compat";
import { useOfflineStatus } from "effect-micro-hooks/compat/offline";
import { needsSignIn } from "../api";
import { jobs } from "../jobs";

/** A 401 fails a load, but only makes a stored call wait. This asks for a sign-in after either. */
export const SessionNotice = ({ onSignIn }: { onSignIn: () => void }) => {
  const { waitingOn } = useOfflineStatus();
  const list = useAtomValue(jobs());
  if (!needsSignIn(waitingOn) && !(list._tag === "failure" && needsSignIn(list.error))) return null;

  return (
    <p class="notice" role="alert">
      Your session has ended. Your changes are kept until you sign in.
      <button type="button" onClick={onSignIn}>
        Sign in
      </button>
    </p>
  );
};
