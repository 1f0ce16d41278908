// A form beside a link whose whole page, data included, is fetched before anyone follows it.
import Link from "next/link";
import { ProductHeading } from "@/components/products";
import { ReviewForm } from "@/components/review-form";

export default function Page() {
  return (
    <>
      <Link href="/products/kettle" prefetch>
        Read the reviews
      </Link>
      <ProductHeading id="kettle" />
      <ReviewForm productId="kettle" />
    </>
  );
}
