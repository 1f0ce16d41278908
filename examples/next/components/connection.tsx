"use client";

import { useOffline } from "next/offline";

/** Says why a link, Refresh or a change of account is waiting. */
export const Connection = () =>
  useOffline() && (
    <small className="offline" role="status">
      No connection. Links, Refresh and signing in will wait for it.
    </small>
  );
