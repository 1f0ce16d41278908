/**
 * React's server renders read only a snapshot, so they can share what a page with no provider has.
 * As a function declaration, minifiers drop it along with its calls.
 */
export function forThisRequest<Provided>(provided: Provided): Provided {
  return provided;
}
