// A router's loader that awaits `prefetch`, for a value that is stored, on a slow network.
import { expect, test } from "vitest";
import { success } from "#hooks";
import { Fx } from "#programs";
import { useLayoutEffect } from "#ui";
import { gate } from "../../support/harness.jsx";
import { testStore } from "../atoms/helpers.jsx";
import { createApp, createDevice, openTab, pass, settle } from "./device.jsx";

test.each(["before the app renders", "as the router mounts"])(
  "with acceptStale, one that runs %s goes on with the stored value",
  async (when) => {
    createDevice();
    const [app, network, store, results] = [createApp(), gate(), testStore({ user: "ann" }), []];
    const replies = [Fx.succeed(["stored"]), network.program];
    const rows = app.defineRows(() => replies.shift())();
    const lastVisit = await openTab(app);
    await pass(1000);
    await lastVisit.close();

    const loader = async () => results.push(await store.prefetch(rows, { acceptStale: true }));
    const Router = () => useLayoutEffect(() => void loader(), []) ?? null;
    const isEarly = when === "before the app renders";
    if (isEarly) loader();
    await openTab(app, { provider: { store }, read: null, children: !isEarly && <Router /> });
    expect(results[0]).toMatchObject({ _tag: "success", value: ["stored"] });
    await network.succeed(["new"]);
    await settle();
    expect([store.get(rows), network.starts, network.aborts]).toEqual([success(["new"]), 1, 0]);
  },
);
