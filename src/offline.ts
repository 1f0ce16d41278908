export { OfflineBoundary, type OfflineBoundaryProps } from "./offline/boundary.js";
