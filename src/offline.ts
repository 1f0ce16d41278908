export { OfflineBoundary, type OfflineBoundaryProps } from "./offline/boundary.js";
export {
  isCallOf,
  type OfflineStatus,
  type StoredCall,
  useOfflineStatus,
} from "./offline/use-offline-status.js";
