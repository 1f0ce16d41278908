import { greet } from "./app.js";

console.log(await greet());
