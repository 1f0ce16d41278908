// Which property names mean something outside the library, by the type checker.
import { createRequire } from "node:module";
import { join } from "node:path";
import { root, TYPESCRIPT } from "../../install/support/run.js";

const ts = createRequire(TYPESCRIPT[5.9])("typescript");

const ENTRIES = ["index", "effect", "embed", "inspector", "offline"];
/** Users store this format, and other releases read it. */
const FORMATS = ["server/format", "offline/format"];

const walk = (node, visit) => {
  visit(node);
  node.forEachChild((child) => walk(child, visit));
};

/** `tree` is a staged source tree: "react" or "preact". */
export const namesIn = (tree) => {
  const stage = join(root, ".build", tree);
  const config = ts.getParsedCommandLineOfConfigFile(join(stage, "tsconfig.json"), {}, ts.sys);
  const program = ts.createProgram(config.fileNames, config.options);
  const checker = program.getTypeChecker();
  const isOwn = (node) =>
    node.getSourceFile().fileName.startsWith(stage) && !node.getSourceFile().isDeclarationFile;
  const declarationsOf = (symbol) =>
    (symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)
      ?.declarations ?? [];

  const used = new Set();
  const outside = new Set();

  const exported = new Set(
    [...ENTRIES, ...FORMATS]
      .flatMap((name) => program.getSourceFile(join(stage, `${name}.ts`)) ?? [])
      .flatMap((file) => checker.getExportsOfModule(checker.getSymbolAtLocation(file)))
      .flatMap(declarationsOf),
  );
  const followTypes = (node) => {
    if (ts.isBlock(node)) return;
    if (ts.isTypeElement(node) && node.name) outside.add(node.name.getText());
    const reference =
      node.typeName ?? node.exprName ?? (ts.isExpressionWithTypeArguments(node) && node.expression);
    if (reference) {
      for (const found of declarationsOf(checker.getSymbolAtLocation(reference)).filter(isOwn))
        exported.add(found);
    }
    if (node.type && (ts.isVariableDeclaration(node) || ts.isArrowFunction(node))) {
      for (const part of [...(node.parameters ?? []), node.type]) followTypes(part);
    } else node.forEachChild(followTypes);
  };
  for (const declaration of exported) followTypes(declaration);

  /** Notes a use of the property `name` on a value of type `type`. */
  const note = (name, type) => {
    used.add(name);
    const parts = type?.isUnion() ? type.types : type ? [type] : [];
    const symbols = parts.flatMap((part) => checker.getApparentType(part).getProperty(name) ?? []);
    // One with no declaration is a mapped type's, and so is also a string somewhere.
    if (!symbols.every(({ declarations }) => declarations?.every(isOwn))) outside.add(name);
  };
  const visit = (node) => {
    if (ts.isPropertyAccessExpression(node) && ts.isIdentifier(node.name))
      note(node.name.text, checker.getTypeAtLocation(node.expression));
    else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent))
      note((node.propertyName ?? node.name).getText(), checker.getTypeAtLocation(node.parent));
    else if (ts.isObjectLiteralExpression(node.parent ?? node) && node.name)
      note(node.name.getText(), checker.getContextualType(node.parent));
    else if (ts.isClassElement(node) && node.name) {
      for (const { types } of node.parent.heritageClauses ?? [])
        for (const base of types) note(node.name.getText(), checker.getTypeAtLocation(base));
    }
    // The build renames no string.
    else if (ts.isElementAccessExpression(node)) outside.add(node.argumentExpression.text);
    else if (node.operatorToken?.kind === ts.SyntaxKind.InKeyword) outside.add(node.left.text);
  };
  for (const file of program.getSourceFiles().filter(isOwn)) walk(file, visit);
  return { used, outside };
};
