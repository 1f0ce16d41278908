// Apart from react.ts, as a bundle keeps every name that is imported there.
export { Component } from "react";
