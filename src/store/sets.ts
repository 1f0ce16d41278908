/** Puts an item in its key's set or takes it out. An empty set is removed. */
export const setMembership = <Key, Item>(
  sets: Map<Key, Set<Item>>,
  key: Key,
  item: Item,
  isIn: boolean,
): void => {
  const set = sets.get(key) ?? new Set();
  if (isIn) sets.set(key, set.add(item));
  else if (set.delete(item) && !set.size) sets.delete(key);
};
