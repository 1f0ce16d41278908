import { Loading } from "@/components/loaded";

/** Shows beneath the header while the server loads a page: after a link, on Back, or at first. */
export default function LoadingPage() {
  return <Loading>The page is on its way…</Loading>;
}
