/** Preact has no transitions: every update is urgent. */
export const useTransition = (): [boolean, (update: () => void) => void] => [
  false,
  (update) => update(),
];
