export const fetchUser = (id, signal) =>
  fetch(`/u/${id}`, { signal }).then(
    (response) => response.json(),
    () => Promise.reject({ _tag: "LoadError" }),
  );
