import { QueryClient, QueryClientProvider, useQuery } from "@tanstack/react-query";
import { createElement, useEffect, useState } from "react";
import { load } from "../load.js";

export const Provider = ({ children }) => {
  const [client] = useState(() => new QueryClient());
  // Its cache would otherwise stay for five minutes, and weigh on later rounds.
  useEffect(() => () => void setTimeout(() => client.clear(), 20), [client]);
  return createElement(QueryClientProvider, { client }, children);
};

export const useValue = (key) => useQuery({ queryKey: [key], queryFn: () => load(key) }).data;
export const useShared = useValue;
