import { useEffect, useState } from "react";
import { fetchUser } from "./fetch-user.js";

export const User = ({ id }) => {
  const [loaded, setLoaded] = useState();
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const attempt = (retries) =>
      fetchUser(id, signal).catch((error) =>
        retries && !signal.aborted ? attempt(retries - 1) : Promise.reject(error),
      );
    attempt(3).then(
      (user) => signal.aborted || setLoaded({ id, text: user.name }),
      () => signal.aborted || setLoaded({ id, text: "failure" }),
    );
    return () => controller.abort();
  }, [id]);
  return loaded?.id === id ? loaded.text : "pending";
};
