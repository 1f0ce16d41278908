// Under `microOnly`, the part of Micro that every app holds is written again in fewer bytes. It
// takes the same steps as the original, but keeps nothing on `globalThis`.
import { type Cuts, replaceAll, replaceWith } from "./edit.js";

/** It keeps all the frames of an error's stack, where the original keeps three. */
const CAUSE = `class MicroCauseImpl extends globalThis.Error {
  constructor(_tag, original, traces) {
    const isError = original instanceof globalThis.Error;
    const kind = "MicroCause." + _tag;
    const name = isError ? \`(\${kind}) \${original.name}\` : kind;
    const message = isError ? original.message : toStringUnknown(original, 0);
    const stack = isError && original.stack
      ? \`(\${kind}) \${original.stack}\`
      : \`\${name}: \${message}\`;
    super(message);
    this._tag = _tag;
    this.traces = traces;
    this[MicroCauseTypeId] = {};
    this.name = name;
    this.stack = [stack, ...traces].join("\\n    ");
  }
  pipe() { return pipeArguments(this, arguments); }
  toString() { return this.stack; }
}`;

const causeWith = (tag: string, field: string) =>
  replaceWith(`(${field}, traces = []) =>
    Object.assign(new MicroCauseImpl("${tag}", ${field}, traces), { ${field} })`);

/** `fork` gives a fiber its `_interruptChildren`, so that an app with no `fork` lacks that code. */
const FIBER = `class MicroFiberImpl {
  constructor(context, interruptible = true) {
    this.context = context;
    this.interruptible = interruptible;
    this[MicroFiberTypeId] = {};
    this._stack = [];
    this._observers = [];
    this.currentOpCount = 0;
  }
  getRef(ref) { return InternalContext.unsafeGetReference(this.context, ref); }
  addObserver(observer) {
    if (this._exit) { observer(this._exit); return () => {}; }
    this._observers.push(observer);
    return () => {
      const index = this._observers.indexOf(observer);
      if (index >= 0) this._observers.splice(index, 1);
    };
  }
  unsafeInterrupt() {
    if (this._exit) return;
    this._interrupted = true;
    if (this.interruptible) this.evaluate(exitInterrupt);
  }
  unsafePoll() { return this._exit; }
  evaluate(effect) {
    if (this._exit) return;
    const stopWaiting = this._yielded;
    this._yielded = undefined;
    stopWaiting?.();
    const exit = this.runLoop(effect);
    if (exit === Yield) return;
    const interrupting = this._interruptChildren?.(this);
    if (interrupting) return this.evaluate(flatMap(interrupting, () => exit));
    this._exit = exit;
    for (const observer of this._observers) observer(exit);
    this._observers.length = 0;
  }
  runLoop(current) {
    let yielding;
    this.currentOpCount = 0;
    try {
      do {
        this.currentOpCount++;
        if (!yielding && this.getRef(schedulerRef).shouldYield(this)) {
          const next = current;
          yielding = true;
          current = flatMap(yieldNow, () => next);
        }
        current = current[evaluate](this);
      } while (current !== Yield);
      const yielded = this._yielded;
      if (!(MicroExitTypeId in yielded)) return Yield;
      this._yielded = undefined;
      return yielded;
    } catch (error) {
      return exitDie(evaluate in Object(current) ? error : "MicroFiber.runLoop: Not a valid effect: " + String(current));
    }
  }
  getCont(symbol) {
    for (let frame; frame = this._stack.pop(); ) {
      const cont = frame[ensureCont]?.(this);
      if (cont) return { [symbol]: cont };
      if (frame[symbol]) return frame;
    }
  }
  yieldWith(value) { this._yielded = value; return Yield; }
  children() { return this._children ??= new Set(); }
}`;

const REPEAT = `(self, options) => suspend(() => {
  const startedAt = options.schedule && Date.now();
  let attempts = 0;
  const loop = flatMap(exit(self), exit => {
    if (options.while && !options.while(exit) || attempts++ >= options.times) return exit;
    const delay = options.schedule?.(attempts, Date.now() - startedAt);
    return delay?._tag === "None" ? exit : flatMap(delay ? sleep(delay.value) : yieldNow, () => loop);
  });
  return loop;
})`;

export const FIBER_CUTS: Cuts = {
  "internal/context": {
    isContext: replaceWith("value => TypeId in Object(value)"),
    defaultValueCache: replaceWith("/*#__PURE__*/new Map()"),
    getDefaultValue: replaceWith(`tag => (defaultValueCache.has(tag.key)
      ? defaultValueCache
      : defaultValueCache.set(tag.key, tag.defaultValue())).get(tag.key)`),
  },
  Utils: {
    // An iterator wraps its program in an array, in place of a YieldWrap.
    yieldWrapGet: replaceAll(
      /^throw /,
      'if (Array.isArray(self)) return self[0]; throw new Error(getBugErrorMessage("yieldWrapGet"));',
    ),
  },
  Micro: {
    MicroCauseImpl: replaceWith(CAUSE),
    causeFail: causeWith("Fail", "error"),
    causeDie: causeWith("Die", "defect"),
    causeInterrupt: replaceWith(
      '(traces = []) => new MicroCauseImpl("Interrupt", "interrupted", traces)',
    ),
    MicroFiberImpl: replaceWith(FIBER),
    OnSuccessAndFailureProto: replaceWith("OnSuccessProto"),
    interrupt: replaceWith("exitInterrupt"),
    repeatExit: replaceAll(/^\(self, options\) =>/, REPEAT),
    fork: replaceAll(/^fiberMiddleware\.interruptChildren$/, "fiber._interruptChildren"),
  },
};
