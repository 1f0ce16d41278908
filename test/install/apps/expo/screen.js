import { EffectRuntimeProvider, query, useAtomValue } from "#hooks";
import * as Fx from "#programs";

const user = query("user", (id) =>
  Fx.promise(() => fetch(`/users/${id}`).then((reply) => reply.json())),
);

const Name = () => useAtomValue(user(1)).value?.name;

export const Screen = () => (
  <EffectRuntimeProvider>
    <Name />
  </EffectRuntimeProvider>
);
