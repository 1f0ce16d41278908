import {
  EffectRuntimeProvider,
  useAtomMutation,
  useAtomStore,
  useAtomValue,
  useMutationCalls,
} from "#hooks";
import { OfflineBoundary } from "#offline-entry";
import { mount } from "../../support/harness.jsx";
import { settle } from "../offline/device.jsx";

/**
 * Mounts a reader of the atom `read`, with a hook for each of `writes`. With `isStored` they are
 * beneath an offline boundary, which needs `createDevice`. `frames` has each state that was shown.
 */
export const openApp = async (options) => {
  const { read, writes, isStored, children, layer } = options;
  const app = { frames: [], reported: [], run: {}, calls: {} };
  const Write = ({ name }) => {
    app.run[name] = useAtomMutation(writes[name])[1];
    app.calls[name] = useMutationCalls(writes[name]);
    return null;
  };
  const Read = () => {
    app.store = useAtomStore();
    app.frames.push((app.state = useAtomValue(read)));
    return Object.keys(writes).map((name) => <Write key={name} name={name} />);
  };
  const content = (
    <>
      <Read />
      {children}
    </>
  );
  const { container, unmount } = mount(
    <EffectRuntimeProvider user={null} layer={layer} onError={(error) => app.reported.push(error)}>
      {isStored ? (
        <OfflineBoundary name="app" mutations={Object.values(writes)}>
          {content}
        </OfflineBoundary>
      ) : (
        content
      )}
    </EffectRuntimeProvider>,
  );
  await settle();
  const close = () => {
    unmount();
    return settle();
  };
  return Object.assign(app, { container, close });
};
