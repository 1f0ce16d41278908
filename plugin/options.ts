export const NAME = "slim-effect";

/** The options of `slimEffect` and `withSlimEffect`. */
export interface SlimEffectOptions {
  /**
   * Promises that the bundle imports only Micro, Context, Option, Either and Function from Effect.
   * What those cannot reach is dropped, and any other Effect module fails the build.
   */
  readonly microOnly?: boolean | undefined;
}

export interface Settings {
  readonly microOnly: boolean;
  /** Whether the bundler says that the bundle is for a browser, and so never runs on Node.js. */
  readonly forBrowser?: boolean;
  /** Costs a few bytes for each function in use, which only Turbopack repays. */
  readonly inlinesDual?: boolean;
}

/** A misspelt option would otherwise turn the guard off in silence. */
export const isMicroOnly = (options: SlimEffectOptions = {}): boolean => {
  const { microOnly = false, ...others } = options ?? {};
  if (typeof options !== "object" || typeof microOnly !== "boolean" || Object.keys(others).length) {
    throw new TypeError(
      `slimEffect takes { microOnly: true }, { microOnly: false } or nothing, but got ${JSON.stringify(options)}.`,
    );
  }
  return microOnly;
};
