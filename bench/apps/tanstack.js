import { QueryClient, QueryClientProvider, useQuery } from "@tanstack/react-query";
import { createElement } from "react";
import { fetchUser } from "./fetch-user.js";

const client = new QueryClient();

export const Provider = ({ children }) => createElement(QueryClientProvider, { client }, children);

export const User = ({ id }) => {
  const user = useQuery({
    queryKey: ["user", id],
    queryFn: ({ signal }) => fetchUser(id, signal),
    retry: 3,
  });
  return user.isSuccess ? user.data.name : user.status;
};
