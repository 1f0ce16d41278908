// What the React and Preact pages have in common, on the server and in the browser.
import type * as Context from "effect/Context";
import { EffectRuntimeProvider, type OwnedStore } from "effect-micro-hooks";
import type { Children } from "#ui";
import type { Api, Product } from "../reviews/api.js";
import { ProductHeading } from "../reviews/components/product-heading.js";
import { Reviews } from "../reviews/components/reviews.js";
import { productQuery, reviewsQuery } from "../reviews/queries.js";

const PRODUCT_ID = "kettle";

export const prefetchMain = (store: OwnedStore) =>
  Promise.all([
    store.prefetch(productQuery(PRODUCT_ID)),
    store.prefetch(reviewsQuery(PRODUCT_ID, "")),
  ]);
export const relatedProduct = productQuery("lamp");

export interface AppProps {
  store: OwnedStore;
  services: Context.Context<Api>;
}

export const Page = ({ store, services, children }: AppProps & { children: Children }) => (
  <EffectRuntimeProvider store={store} services={services}>
    <Reviews productId={PRODUCT_ID} />
    <aside className="reviews" aria-label="Related product">
      {children}
    </aside>
  </EffectRuntimeProvider>
);

export const RelatedLoading = () => <p className="loading">Looking for a related product…</p>;

export const RelatedCard = ({ product }: { product: Product }) => (
  <div className="layout">
    <ProductHeading product={product}>
      <small>Related, with {product.ratings.length} reviews</small>
    </ProductHeading>
  </div>
);
