import { createStore, dehydrate, HydrationBoundary } from "effect-micro-hooks";
import { ProductList } from "@/components/products";
import { servicesFor } from "@/lib/api";
import { products } from "@/lib/queries";

async function load() {
  "use cache";
  const store = createStore({ services: servicesFor("Home", process.env.API_ORIGIN) });
  try {
    await store.prefetch(products());
    return dehydrate(store);
  } finally {
    await store.dispose();
  }
}

export default async function Page() {
  return (
    <HydrationBoundary state={await load()}>
      <ProductList />
    </HydrationBoundary>
  );
}
