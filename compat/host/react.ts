// Nothing in the Preact build imports React.
export {};
