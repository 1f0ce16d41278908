// The reviews as one classic script for other people's pages: <product-reviews product-id="kettle">.
import { EffectRuntimeProvider } from "effect-micro-hooks/compat";
import { defineWidget, useWidget } from "effect-micro-hooks/compat/embed";
import { httpApi } from "./api.js";
import { Problem } from "./components/problem.js";
import { Reviews } from "./components/reviews.js";
import styles from "./styles/reviews.css";
import { ownVisitor } from "./visitor.js";

// The API is where this script came from, not where the page did.
const { origin } = new URL((document.currentScript as HTMLScriptElement).src);
const services = httpApi(origin, ownVisitor());

const ReviewsWidget = ({ productId }: { productId?: string | undefined }) => {
  const { emit } = useWidget();
  if (!productId) return <Problem message="<product-reviews> needs a product-id attribute." />;
  return (
    <EffectRuntimeProvider services={services}>
      <Reviews
        key={productId}
        productId={productId}
        onPosted={(review) => emit("review-posted", review)}
      />
    </EffectRuntimeProvider>
  );
};

defineWidget("product-reviews", ReviewsWidget, { props: { productId: String }, styles });
