/** Whether a state has something to show, which may itself be `undefined`. */
export const hasValue = (state: object): boolean => "value" in state || "previous" in state;
