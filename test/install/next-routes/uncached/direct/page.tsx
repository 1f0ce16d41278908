import * as Micro from "effect/Micro";
import { fetchReviews } from "../reviews";

export default async function Page() {
  return <pre>{JSON.stringify(await Micro.runPromise(fetchReviews()))}</pre>;
}
