import { useAtomRefresh, useAtomSuspense } from "effect-micro-hooks";
import { Component, type ReactNode, Suspense } from "react";
import { Problem } from "../../reviews/components/problem.js";
import { type AppProps, Page, RelatedCard, RelatedLoading, relatedProduct } from "../page.js";

const Related = () => <RelatedCard product={useAtomSuspense(relatedProduct)} />;

const Retry = ({ reset }: { reset: () => void }) => {
  const refresh = useAtomRefresh(relatedProduct);
  const retry = () => {
    refresh();
    reset();
  };
  return <Problem message="The related product did not load." onRetry={retry} />;
};

class RetryBoundary extends Component<{ children: ReactNode }> {
  state = { failed: false };
  static getDerivedStateFromError = () => ({ failed: true });

  render() {
    if (!this.state.failed) return this.props.children;
    return <Retry reset={() => this.setState({ failed: false })} />;
  }
}

export const App = (props: AppProps) => (
  <Page {...props}>
    <RetryBoundary>
      <Suspense fallback={<RelatedLoading />}>
        <Related />
      </Suspense>
    </RetryBoundary>
  </Page>
);
