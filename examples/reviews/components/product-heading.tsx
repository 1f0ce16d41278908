import type { Children } from "#ui";
import type { Product } from "../api.js";
import { ProductArt } from "./product-art.js";

export const ProductHeading = ({ product, children }: { product: Product; children: Children }) => (
  <header className="product">
    <ProductArt productId={product.id} />
    <div>
      <h2>{product.name}</h2>
      <p className="tagline">{product.tagline}</p>
      {children}
    </div>
  </header>
);
