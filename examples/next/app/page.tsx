import { ProductList } from "@/components/products";
import { Prefetch } from "@/lib/prefetch";
import { products } from "@/lib/queries";

export default function Page() {
  return (
    <>
      <h1>Products</h1>
      <Prefetch queries={[products()]}>
        <ProductList />
      </Prefetch>
    </>
  );
}
