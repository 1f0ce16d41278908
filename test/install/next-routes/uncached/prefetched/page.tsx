import { createStore } from "effect-micro-hooks";
import { reviews } from "../reviews";

export default async function Page() {
  const store = createStore();
  try {
    return <pre>{JSON.stringify(await store.prefetch(reviews()))}</pre>;
  } finally {
    await store.dispose();
  }
}
