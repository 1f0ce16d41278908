import * as Micro from "effect/Micro";
import { useAtomStore, useEffectCallback } from "effect-micro-hooks/compat";
import { useOfflineStatus } from "effect-micro-hooks/compat/offline";
import { ACCOUNTS, changeAccount } from "../account";
import { explain } from "../api";
import { FailedWrites } from "./failed-writes";
import { JobList } from "./job-list";
import { NewJob } from "./new-job";
import { ServerPanel } from "./server-panel";
import { SessionNotice } from "./session-notice";
import { countOfChanges, SyncStatus } from "./sync-status";

interface Props {
  account: string | null;
  onAccount: (id: string | null) => void;
  isStorageFailing: boolean;
}

export const Page = ({ account, onAccount, isStorageFailing }: Props) => {
  const store = useAtomStore();
  const { isRestored, calls } = useOfflineStatus();
  const [changing, change] = useEffectCallback((id: string | null) =>
    Micro.tap(changeAccount(id), () => {
      if (id !== account) return onAccount(id);
      // The same account has signed in again, so the load and the call that got 401 can work now.
      store.invalidate("jobs");
      calls.find(({ state }) => state._tag === "pending")?.retry();
    }),
  );
  const isChanging = changing._tag === "pending";

  const signOut = () => {
    const warning = `The server does not have ${countOfChanges(calls.length)} yet. Unsent changes stay on this device until this crew signs in here again. Sign out?`;
    if (!calls.length || confirm(warning)) change(null);
  };

  return (
    <>
      <header>
        <div class="bar">
          <img src="/icon.svg" alt="" width="32" height="32" />
          <h1>{account ? ACCOUNTS[account] : "Site jobs"}</h1>
          {account && (
            <button type="button" disabled={isChanging || !isRestored} onClick={signOut}>
              Sign out
            </button>
          )}
        </div>
      </header>
      {account && <SyncStatus />}
      <main>
        {changing._tag === "failure" && (
          <p class="notice" role="alert">
            Signing in or out needs a connection. {explain(changing.error)}
          </p>
        )}
        {isStorageFailing && (
          <p class="notice" role="alert">
            This device's storage is full or blocked. Keep this page open until everything is sent.
          </p>
        )}
        {account ? (
          <>
            <SessionNotice onSignIn={() => change(account)} />
            <FailedWrites />
            <NewJob />
            <JobList />
          </>
        ) : (
          <section class="card sign-in">
            <h2>Choose your crew</h2>
            <p>Once you have signed in, your jobs work with or without a connection.</p>
            {Object.entries(ACCOUNTS).map(([id, name]) => (
              <button
                key={id}
                type="button"
                class="primary"
                disabled={isChanging}
                onClick={() => change(id)}
              >
                {name}
              </button>
            ))}
          </section>
        )}
        <ServerPanel />
      </main>
    </>
  );
};
