export const loads = { count: 0 };

/** The work that every contender wraps. A key that starts with "slow" is never answered. */
export const load = (key) => {
  loads.count++;
  return key.startsWith("slow") ? new Promise(() => {}) : Promise.resolve(`value of ${key}`);
};
