// The property names that the build shortens, wherever they stand in src and compat. A name that is
// not here is merely longer in a bundle. One that is here must mean nothing outside the library:
// not in a public type, in stored data, or to Effect, the UI library or the platform.
// test/package/internal-names.test.js checks that, as far as the types can tell.

const words = (text) => text.trim().split(/\s+/);

const RUNS = words(`
  phase report owner start stop hold release supply extend adapt watchers visit hasLeft mayEnd
  isBuilt`);

const HOOKS = words(`
  slot task view outcome lastSuccess isGone due crash setUp cleanUp lastRead show intend settle
  generation provider functions setFrame frame load options reasonForSetUp`);

const CACHE = words(`
  cache atom read isActive listeners entryOf publish releaseIfUnused onJoin notify listen node hear
  extensions cached setKept kept readerCount addReader removeReader makeCurrent unpin isUsed isEnded
  hasMounted isLongLived createEntry isRunning isStale loadedAt invalidatedBy expectedReaders
  restored accept amend adopt repaint overlay shown expireIn evict pagesClosed afterLanding build
  enter letGo onEnd onCache snapshot isSnapshot preview timer selections getLive reading isHydrating
  refs family familyArgs queryName loadArgs redefine activate onPublish announce shared cells
  countReader markStale beforeLoad holdBack isSuperseded restartedFor outlasts missed suits gather
  onChange needsLoad onLookUp overtakenBy`);

const GRAPH = words(`
  isUpdating observers pruneInputs retireInputs compute dependOn outdate finalize finalizers
  refuseCycle fromAsync isLive beginComputation follow mayRead isCyclic isObserved computation
  getter upstream hasOtherInputs followWithoutRun byAtom written initial writeThrough derive
  editsThrough loader cell entryCount setCell beforeWrite entry`);

const FEATURES = words(`
  patch edit nextPageRun restartNextPage hasMoreAfter arrive mayBeIn abandon markSent reach byTarget
  updater setRow hasChanged silentBeats hasThrown streamedSnapshot storageKey storageOptions
  fetchIfChanged save loading madeAt write mayHold isRepeatable targets mayPatch afterKeeping
  beforeRow callList listedFor seriesAfter joining stateAt wouldLosePages askPace byEntry
  endListeners begunAt pauseMs isShown storeCall queues editedAt Entry readEnds onRemake`);

const SERVER = words(`
  byName receivedAt held takenItems compare unread receive stateFor cancelExpiry arrivedAt stamp who
  isWritten mayDiffer holder describe isApplied gives visits fingerprints payloadId failedNames
  vouchesFor isOfDocument markedAt nameOf isSetLate fingerprintNamed watchInputs momentIn hookCount
  given take refreshed stopWaiting renew`);

const OFFLINE = words(`
  transact complain isStored isRemoved isFromOtherTab tell showCall invalidateDue refuse forget
  crashWatch reconnect convictAll onTrial suspect noteCrash onCrash session serve isClosed holders
  change callsDatabase valuesDatabase complainOfFailure tryTo unsaved complainOf onCall onWait
  makeRoom storedArgs firstPending putOff noteOverdue lacksReply lockName mutationOf sendingAs
  lookAgain mayPass isHere hasArrived handOver readAll keepOnly lacks applyToAll isUsable isSending
  flushAtOnce noteDone replayDone patiently isForWantOfNetwork onHidden lookUp hiddenErrors post
  check finish keptAt prefix edits sentAt spare saveInUse leave changes stopUnwanted attempt`);

const ELSEWHERE = words(`
  isReplaced claimedBy recipe identity isFirst isUnmounted childrenKey ends attachTo inForce
  isClosedToNewcomers mounted closeToNewcomers claim resetAll cacheForPayload outerVisits borrowed
  isPage onCommit tail parent queue callback clearResult isBusy setProgram setValue setInterimValue
  isProgram runtimeWith setterOf confirmedFor withUpdates checkDisabled committed latest wrap end`);

export const INTERNAL_NAMES = [
  ...RUNS,
  ...HOOKS,
  ...CACHE,
  ...GRAPH,
  ...ELSEWHERE,
  ...FEATURES,
  ...SERVER,
  ...OFFLINE,
];
