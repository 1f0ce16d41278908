import Link from "next/link";
import { Suspense } from "react";
import { Loading } from "@/components/loaded";
import { ProductHeading } from "@/components/products";
import { ReviewForm } from "@/components/review-form";
import { ReviewList } from "@/components/review-list";
import { Prefetch } from "@/lib/prefetch";
import { product, reviews } from "@/lib/queries";

export default async function Page({ params }: { params: Promise<{ id: string }> }) {
  const { id } = await params;
  // Side by side, the two load at once. One inside the other would wait for it.
  return (
    <>
      <Link href="/" className="back">
        ← All products
      </Link>
      <div className="card detail">
        <Prefetch queries={[product(id)]}>
          <ProductHeading id={id} />
        </Prefetch>
        <section aria-label="Reviews">
          <Suspense fallback={<Loading>The reviews are on their way…</Loading>}>
            <Prefetch queries={[reviews(id)]}>
              <ReviewList productId={id} />
            </Prefetch>
          </Suspense>
        </section>
        <ReviewForm productId={id} />
      </div>
    </>
  );
}
