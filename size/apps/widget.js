import { useEffectResult } from "effect-micro-hooks/compat";
import { defineWidget } from "effect-micro-hooks/compat/embed";
import { loadUser } from "./micro-program.js";

export const User = ({ id }) => {
  const [user] = useEffectResult(() => loadUser(id), [id]);
  return user._tag === "success" ? user.value.name : user._tag;
};

defineWidget("acme-user", User, { props: { id: String } });
