// The shell. All that it imports statically is in the first load, so none of that is full Effect.
import { EffectRuntimeProvider } from "effect-micro-hooks";
import { lazy, Suspense, useSyncExternalStore } from "react";
import { createRoot } from "react-dom/client";
import { services } from "./api.js";
import { Stations } from "./stations.js";

const Report = lazy(() =>
  import("./report.js").catch(() => ({
    default: () => <p role="alert">The report's code did not load. Reload the page to retry.</p>,
  })),
);

const onHashChange = (listener: () => void) => {
  addEventListener("hashchange", listener);
  return () => removeEventListener("hashchange", listener);
};

const Shell = () => {
  const showsReport = useSyncExternalStore(onHashChange, () => location.hash === "#report");
  return (
    <EffectRuntimeProvider services={services}>
      <nav>
        <a href="#stations" aria-current={!showsReport && "page"}>
          Stations
        </a>
        <a href="#report" aria-current={showsReport && "page"}>
          Report
        </a>
      </nav>
      <Suspense fallback={<p>Loading the report's code…</p>}>
        {showsReport ? <Report /> : <Stations />}
      </Suspense>
    </EffectRuntimeProvider>
  );
};

createRoot(document.getElementById("app") as HTMLElement).render(<Shell />);
