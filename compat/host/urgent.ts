/** Preact holds nothing back. As a function declaration, minifiers drop it along with its calls. */
export function repeatUrgently(_update: () => void): void {}
