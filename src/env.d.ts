// Bundlers replace this, and so drop the long messages from production builds.
declare const process: { readonly env: { readonly NODE_ENV?: string } };
