import Link from "next/link";

export default function NotFound() {
  return (
    <>
      <h1>There is no such page</h1>
      <Link href="/" className="back">
        ← All products
      </Link>
    </>
  );
}
