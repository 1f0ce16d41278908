import useSWR from "swr";
import { fetchUser } from "./fetch-user.js";

// SWR gives its fetcher no abort signal.
export const User = ({ id }) => {
  const { data, error } = useSWR(id, fetchUser, { errorRetryCount: 3 });
  return data ? data.name : error ? "failure" : "pending";
};
