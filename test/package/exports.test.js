// The public names. One may be added, but removing or renaming one breaks apps.
import { createRequire } from "node:module";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { root, TYPESCRIPT } from "../install/support/run.js";

const names = (text) => text.trim().split(/\s+/).sort();

const HOOK_VALUES = `
  useRunEffect useEffectResult useEffectStream useEffectCallback useTransitionEffect
  useActionStateEffect useOptimisticEffect useEffectState useEffectReducer useEffectRuntime
  EffectRuntimeProvider handleSubmit fromAsyncIterable
  idle pending success failure isIdle isPending isSuccess isFailure match
  atom effectAtom atomFamily refreshOnFocus refreshOnInterval refreshOnReconnect setVisible setOnline
  useAtom useAtomValue useAtomSet useAtomMount useAtomRefresh useAtomSuspense useAtomStore
  useMarkCookie MARK_COOKIE
  createStore dehydrate hydrate HydrationBoundary useAtomMutation infiniteAtom useInfiniteAtom
  streamAtom storageAtom keepUnchanged useIsLoading fetchJson
  query infiniteQuery twoWayQuery useKeepPrevious
  useLoadedAt useOnFailure latestValue mutation useMutationCalls`;
const HOOK_TYPES = `
  AsyncState Idle Pending Success Failure Emit Options CallOptions Concurrency
  EffectRuntimeProviderProps Register Hooks
  Atom WritableAtom EffectAtom AtomOptions EffectAtomOptions Get EffectGet Store OwnedStore
  MutationOptions InfiniteAtom InfiniteAtomOptions InfiniteList StorageAtomOptions
  FetchJsonOptions FetchError NetworkError TimeoutError StatusError DecodeError
  FailureSource TwoWayAtom TwoWayList TwoWayQuery TwoWayQueryOptions
  Query QueryOptions InfiniteQuery InfiniteQueryOptions Mutation MutationCall
  MutationDefinitionOptions`;

const MICRO = { values: names(HOOK_VALUES), types: names(HOOK_TYPES) };
const EFFECT = {
  values: names(`${HOOK_VALUES} fromStream runStreamInto streamWithPendingState`),
  types: names(`${HOOK_TYPES} SetStateAsEffect`),
};
const EMBED = {
  values: names("defineWidget mountWidget useWidget useFormField shadowStyles"),
  types: names(`
    DefineWidgetOptions MountWidgetOptions PropKind Widget WidgetElement WidgetHost WidgetProps
    FormFieldOptions FormFieldValue ShadowStyles`),
};
const INSPECTOR = { values: names("inspect mountInspector"), types: names("RunEvent RunReason") };
const OFFLINE = {
  values: names("OfflineBoundary isCallOf useOfflineStatus"),
  types: names("OfflineBoundaryProps OfflineStatus StoredCall"),
};
const PLUGIN = { values: names("slimEffect withSlimEffect"), types: names("SlimEffectOptions") };

const ENTRIES = {
  ".": MICRO,
  "./effect": EFFECT,
  "./embed": EMBED,
  "./compat": MICRO,
  "./compat/effect": EFFECT,
  "./compat/embed": EMBED,
  "./inspector": INSPECTOR,
  "./compat/inspector": INSPECTOR,
  "./offline": OFFLINE,
  "./compat/offline": OFFLINE,
  "./plugin": PLUGIN,
  "./babel": { values: ["default"], types: [] },
};

const manifest = createRequire(import.meta.url)("../../package.json");
const codeOf = (entry) => join(root, manifest.exports[entry]);
const declarationsOf = (entry) => codeOf(entry).replace(/\.js$/, ".d.ts");

// The JavaScript compiler, for its API.
const ts = createRequire(TYPESCRIPT[5.9])("typescript");
let program;
beforeAll(() => {
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  program = ts.createProgram(Object.keys(ENTRIES).map(declarationsOf), options);
}, 60_000);

const declaredBy = (entry) => {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(declarationsOf(entry)));
  return checker.getExportsOfModule(module).map((exported) => {
    const isAlias = exported.flags & ts.SymbolFlags.Alias;
    const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
    return {
      name: exported.name,
      isValue: !!(symbol.flags & ts.SymbolFlags.Value),
      doc: ts.displayPartsToString(symbol.getDocumentationComment(checker)),
    };
  });
};

test("the package has these entries and no others", () => {
  expect(Object.keys(manifest.exports)).toEqual([
    ...Object.keys(ENTRIES),
    "./by-name/*",
    "./package.json",
  ]);
});

describe.each(Object.entries(ENTRIES))("the entry %s", (entry, { values, types }) => {
  const namesWhere = (holds) =>
    declaredBy(entry)
      .filter(holds)
      .map(({ name }) => name)
      .sort();

  test("exports exactly its values, in code and in declarations", async () => {
    expect(Object.keys(await import(codeOf(entry))).sort()).toEqual(values);
    expect(namesWhere(({ isValue }) => isValue)).toEqual(values);
  });

  test("exports exactly its types", () => {
    expect(namesWhere(({ isValue }) => !isValue)).toEqual(types);
  });

  test("has TSDoc on every export", () => {
    expect(namesWhere(({ doc }) => !doc)).toEqual([]);
  });
});
