type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `typeOf(value).is<T>()` compiles only for that very type: not a wider one, and not `any`. */
export declare const typeOf: <Actual>(value: Actual) => {
  is<Expected>(...mismatch: Same<Actual, Expected> extends true ? [] : [actual: never]): void;
};
