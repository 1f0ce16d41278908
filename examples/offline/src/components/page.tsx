import * as Micro from "effect/Micro";
import { useAtomStore, useEffectCallback } from "effect-micro-hooks/compat";
import { ACCOUNTS, changeAccount } from "../account";
import { explain } from "../api";
import { useWrites } from "../use-writes";
import { FailedWrites } from "./failed-writes";
import { JobList } from "./job-list";
import { NewJob } from "./new-job";
import { ServerPanel } from "./server-panel";
import { SyncStatus } from "./sync-status";

interface Props {
  account: string | null;
  onAccount: (id: string | null) => void;
  isStorageFailing: boolean;
}

export const Page = ({ account, onAccount, isStorageFailing }: Props) => {
  const store = useAtomStore();
  const writes = useWrites();
  const [changing, change] = useEffectCallback((id: string | null) =>
    Micro.tap(changeAccount(id), () => {
      // The same account has signed in again, so a load that got 401 can work now.
      if (id === account) store.invalidate("jobs");
      onAccount(id);
    }),
  );
  const isChanging = changing._tag === "pending";

  return (
    <>
      <header>
        <div class="bar">
          <img src="/icon.svg" alt="" width="32" height="32" />
          <h1>{account ? ACCOUNTS[account] : "Site jobs"}</h1>
          {account && (
            <button type="button" disabled={isChanging} onClick={() => change(null)}>
              Sign out
            </button>
          )}
        </div>
      </header>
      {account && <SyncStatus writes={writes} />}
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
            <FailedWrites writes={writes} />
            <NewJob />
            <JobList writes={writes} onSignIn={() => change(account)} />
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
