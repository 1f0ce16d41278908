import { atomFamily, effectAtom, useAtomValue } from "effect-micro-hooks/effect";
import { loadUser } from "./effect-program.js";

const userAtom = atomFamily((id) => effectAtom(() => loadUser(id)));

export const User = ({ id }) => {
  const user = useAtomValue(userAtom(id));
  return user._tag === "success" ? user.value.name : user._tag;
};
