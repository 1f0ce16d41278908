/** More rows than this would slow the app down, and a filter finds the rest. */
export const MOST_ROWS = 200;

/** What one tab shows. */
export interface Pane {
  readonly content: HTMLElement;
  /** Shows the rows whose words `matches` accepts. Says how many it shows, and how many there are. */
  readonly paint: (matches: Matches) => readonly [shown: number, matching: number];
}

export type Matches = (...words: (string | undefined)[]) => boolean;

export const matcherFor = (filter: string): Matches => {
  const terms = filter.toLowerCase().split(/\s+/).filter(Boolean);
  return (...words) => terms.every((term) => words.join(" ").toLowerCase().includes(term));
};

/** Gives each object what `create` first made for it, which also hears how many have come. */
export const once = <Key extends object, Made>(create: (key: Key, count: number) => Made) => {
  const made = new WeakMap<Key, Made>();
  let count = 0;
  return (key: Key): Made => {
    if (!made.has(key)) made.set(key, create(key, ++count));
    return made.get(key) as Made;
  };
};
