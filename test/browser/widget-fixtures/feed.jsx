// A widget that holds a request, a stream and a resource open, and can be told to fail.
import { defineWidget, mountWidget, useWidget } from "#embed-entry";
import { fromAsyncIterable, useEffectResult, useEffectStream, useRunEffect } from "#hooks";
import { Fx } from "#programs";
import { useEffect, useLayoutEffect, useState } from "#ui-hooks";

const script = new URL(document.currentScript.src);

const styles = `
  .feed { all: initial; display: block; font-size: 16px; color: var(--feed-color, rgb(0, 0, 255)) }
  p { font-style: italic }`;

// Uncached, or a browser would queue it behind another widget's.
const get = (path, signal) => fetch(script.origin + path, { signal, cache: "no-store" });

async function* chunks(signal) {
  const reader = (await get("/stream", signal)).body.getReader();
  while (!(await reader.read()).done) yield "live";
}

const Feed = ({ label = "feed", limit, compact, user, fault }) => {
  const { emit } = useWidget();
  const [clicks, setClicks] = useState(0);
  const failIn = (place) => {
    if (fault === place) throw new Error(place);
  };

  useRunEffect(() => Fx.acquireRelease(Fx.void, () => Fx.sync(() => emit("released"))), []);
  // The server never ends the body.
  useRunEffect(
    () =>
      Fx.promise(async (signal) => {
        const response = await get("/request", signal);
        emit("requested");
        return response.text();
      }),
    [],
  );
  const stream = useEffectStream(fromAsyncIterable(chunks), []);
  const [loaded] = useEffectResult(
    () => Fx.flatMap(Fx.sleep(1), () => (label === "missing" ? Fx.fail("404") : Fx.succeed(label))),
    [label],
  );
  useRunEffect(() => Fx.sync(() => failIn("program")), [fault]);

  failIn("render");
  useLayoutEffect(() => {
    failIn("layout effect");
    return () => failIn("layout cleanup");
  });
  useEffect(() => {
    failIn("effect");
    return () => failIn("cleanup");
  });
  useLayoutEffect(() => {
    if (stream.value) emit("streaming");
  }, [stream.value, emit]);

  const onClick = () => {
    failIn("handler");
    setClicks(clicks + 1);
  };
  return (
    <div className="feed">
      <p>{`${loaded.value ?? loaded.error} ${stream.value} ${clicks}`}</p>
      <output>{JSON.stringify({ limit, compact, user })}</output>
      <button onClick={onClick} />
    </div>
  );
};

const tag = script.pathname.slice(1, -".js".length);
const props = { label: String, limit: Number, compact: Boolean, user: Object, fault: String };
defineWidget(tag, Feed, { props, styles });

// Gives a test the functions, without a global.
document.addEventListener("hand-over", ({ detail }) =>
  detail.push({ defineWidget, mount: (target) => mountWidget(target, Feed, { styles }) }),
);
