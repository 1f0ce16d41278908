import * as Context from "effect/Context";
import { EffectRuntimeProvider } from "effect-micro-hooks/compat";
import { OfflineBoundary } from "effect-micro-hooks/compat/offline";
import { render } from "preact";
import { useMemo, useState } from "preact/hooks";
import { lastAccount } from "./account";
import { Account } from "./api";
import { Page } from "./components/page";
import { MUTATIONS } from "./jobs";
import "./style.css";

const WEEK = 7 * 24 * 60 * 60 * 1000;

const App = () => {
  const [account, setAccount] = useState(lastAccount);
  const [isStorageFailing, setStorageFailing] = useState(false);
  const services = useMemo(() => Context.make(Account, { id: account }), [account]);

  const onError = (error: unknown) => {
    console.error(error);
    if (error instanceof Error && error.name === "OfflineStorageError") setStorageFailing(true);
  };

  return (
    <EffectRuntimeProvider
      user={account}
      services={services}
      onError={onError}
      // Another tab has signed in or out, so this one follows it.
      onOtherUser={() => setAccount(lastAccount())}
    >
      <OfflineBoundary name="jobs" version={1} maxAge={WEEK} mutations={MUTATIONS}>
        <Page account={account} onAccount={setAccount} isStorageFailing={isStorageFailing} />
      </OfflineBoundary>
    </EffectRuntimeProvider>
  );
};

render(<App />, document.getElementById("app") as HTMLElement);
