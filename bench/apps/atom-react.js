import { useAtomValue } from "@effect/atom-react/Hooks";
import * as Atom from "effect/reactivity/Atom";
import { loadUser } from "../../size/apps/effect-program.js";

const userAtom = Atom.family((id) => Atom.make(loadUser(id)));

export const User = ({ id }) => {
  const user = useAtomValue(userAtom(id));
  return user._tag === "Success" ? user.value.name : user._tag;
};
