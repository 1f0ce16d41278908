// Under `microOnly`, programs, contexts and tags no longer describe themselves as text. Exits,
// errors, Option and Either still do, as apps show and send those.
import {
  type Cuts,
  codeOf,
  dropMember,
  dropMembers,
  dropStatements,
  type Edit,
  inTurn,
  nodesOf,
  replaceAll,
  replaceWith,
} from "./edit.js";

const dropText = dropMembers("toString", "toJSON");

/** A tag notes where it was made, for its text and for the error that a missing service gives. */
const dropCreationStack = dropStatements(/[lL]imit|creationError/);

/** Only a program's text reads the name of its kind. An exit's name is also its `_tag`. */
const dropPrimitiveNames: Edit = (_, text, program) => {
  for (const { callee, arguments: given } of nodesOf(program, "CallExpression")) {
    const [options] = given;
    if (!/^makePrimitive(Proto)?$/.test(codeOf(callee, text))) continue;
    for (const member of options?.type === "ObjectExpression" ? options.properties : []) {
      if (/^op: "\w+"$/.test(codeOf(member, text))) dropMember(member, text);
    }
  }
};

export const DEBUG_TEXT: Cuts = {
  "internal/context": {
    TagProto: dropText,
    ContextProto: dropText,
    makeGenericTag: dropCreationStack,
    Tag: dropCreationStack,
    Reference: dropCreationStack,
    serviceNotFoundError: replaceWith('tag => new Error("Service not found: " + tag.key)'),
  },
  Micro: {
    MicroProto: dropText,
    makePrimitiveProto: inTurn(dropMembers("identifier"), dropPrimitiveNames),
    makeExit: replaceAll(
      /^\[MicroExitTypeId\]: MicroExitTypeId$/,
      "[MicroExitTypeId]: MicroExitTypeId, toString() { return format(this); }",
    ),
    YieldableError: dropMembers("identifier"),
  },
};
