// Nothing but `cache: "no-store"` tells Next.js that the pages beneath this are dynamic.
export default function Loading() {
  return <p>On its way</p>;
}
