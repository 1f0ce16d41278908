// What the library's bytes are counted from: the same program, run by hand.
import { useEffect, useState } from "react";
import * as Fx from "#programs";

const load = (id) => Fx.promise(() => fetch(`/users/${id}`).then((reply) => reply.json()));

const Name = () => {
  const [user, setUser] = useState();
  useEffect(() => void Fx.runPromise(load(1)).then(setUser), []);
  return user?.name;
};

export const Screen = () => <Name />;
