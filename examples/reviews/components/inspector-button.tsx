import * as Micro from "effect/Micro";
import { isFailure, useEffectResult } from "effect-micro-hooks";
import { useState } from "#ui";

/** The inspector's code is fetched on first use, and its panel stays until the scope closes. */
const showInspector = (onClose: () => void) =>
  Micro.gen(function* () {
    const { mountInspector } = yield* Micro.tryPromise({
      try: () => import("effect-micro-hooks/inspector"),
      catch: (cause) => new Error("The inspector could not be loaded. Reload the page.", { cause }),
    });
    yield* Micro.acquireRelease(
      Micro.sync(() => mountInspector({ onClose })),
      (remove) => Micro.sync(remove),
    );
  });

export const InspectorButton = () => {
  const [isOn, setOn] = useState(false);
  const [state] = useEffectResult(() => isOn && showInspector(() => setOn(false)), [isOn], {
    label: "inspector",
  });

  return (
    <p className="inspect">
      <button type="button" aria-pressed={isOn} onClick={() => setOn(!isOn)}>
        Inspect
      </button>
      {isFailure(state) && <span role="alert">{state.error.message}</span>}
    </p>
  );
};
