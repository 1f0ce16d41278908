import { match, useAtomRefresh, useAtomValue } from "effect-micro-hooks/compat";
import { Problem } from "../../reviews/components/problem.js";
import { type AppProps, Page, RelatedCard, RelatedLoading, relatedProduct } from "../page.js";

const Related = () => {
  const retry = useAtomRefresh(relatedProduct);
  return match(useAtomValue(relatedProduct), {
    pending: () => <RelatedLoading />,
    success: (product) => <RelatedCard product={product} />,
    failure: (error) => <Problem message={error.message} onRetry={retry} />,
  });
};

export const App = (props: AppProps) => (
  <Page {...props}>
    <Related />
  </Page>
);
