// Compares a release's declarations with today's exports. Members may be added, and unions may grow.
import ts from 'typescript';

const membersOf = (type) => (type.isUnion() ? type.types : [type]);
const isObject = (type) => (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) !== 0;
const isOptional = (symbol) => (symbol.flags & ts.SymbolFlags.Optional) !== 0;

class Comparison {
  /** For each pair of types, what was lost. A pair that is being compared counts as whole, which ends recursion. */
  #known = new Map();

  constructor(program) {
    this.program = program;
    this.checker = program.getTypeChecker();
  }

  /** Each loss as the rest of a path and a sentence. */
  losses(before, now) {
    if (before === now) return [];
    const key = `${before.id} ${now.id}`;
    if (!this.#known.has(key)) {
      this.#known.set(key, []);
      const lost = membersOf(before).flatMap((member) => this.#lossesOfMember(member, now));
      this.#known.set(key, lost);
    }
    return this.#known.get(key);
  }

  #lossesOfMember(member, now) {
    const { checker } = this;
    if (member.flags & ts.TypeFlags.Instantiable) return [];
    const gone = [` can no longer be ${checker.typeToString(member)}`];
    if (!isObject(member)) return checker.isTypeAssignableTo(member, now) ? [] : gone;
    const matches = membersOf(now)
      .filter(isObject)
      .map((other) => this.#lossesOfObject(member, other));
    // An object may be split into variants, as a result is by its status. A value is then lost only if no variant has it.
    const variants = matches.filter((lost) => lost.every((loss) => / can no longer be (?!called)/.test(loss)));
    if (variants.length > 0) return variants[0].filter((loss) => variants.every((lost) => lost.includes(loss)));
    return matches.sort((a, b) => a.length - b.length)[0] ?? gone;
  }

  #lossesOfObject(before, now) {
    const { checker, program } = this;
    if (before === now) return [];
    const isBuiltIn = before.symbol?.declarations?.some((node) =>
      program.isSourceFileDefaultLibrary(node.getSourceFile()),
    );
    if ((isBuiltIn || checker.isTupleType(before)) && before.objectFlags & ts.ObjectFlags.Reference) {
      const isAlike = before.target === now.target || (checker.isTupleType(before) && checker.isTupleType(now));
      if (!isAlike) return [` is no longer ${checker.typeToString(before)}`];
      const others = checker.getTypeArguments(now);
      return checker
        .getTypeArguments(before)
        .flatMap((type, k) => (others[k] ? this.losses(type, others[k]) : [' is shorter']));
    }
    const lostProperties = before.getProperties().flatMap((property) => {
      const kept = now.getProperty(property.name);
      // A name such as `__@iterator` is a symbol's, and `prototype` is reached through the constructor.
      if (property.name.startsWith('__') || property.name === 'prototype') return [];
      if (!kept) return [`.${property.name} is gone`];
      if (isOptional(property) && !isOptional(kept)) return [`.${property.name} is no longer optional`];
      const lost = this.losses(checker.getTypeOfSymbol(property), checker.getTypeOfSymbol(kept));
      return lost.map((loss) => `.${property.name}${loss}`);
    });
    const lostSignatures = [ts.SignatureKind.Call, ts.SignatureKind.Construct].flatMap((kind) => {
      const [[old], [kept]] = [before, now].map((type) => checker.getSignaturesOfType(type, kind));
      if (!old) return [];
      return kept ? this.#lossesOfSignature(old, kept) : [' can no longer be called'];
    });
    return [...lostProperties, ...lostSignatures];
  }

  #lossesOfSignature(before, now) {
    const { checker } = this;
    if (now.minArgumentCount > before.minArgumentCount) return [' needs more arguments'];
    const lostParameters = before.parameters.flatMap((parameter, k) => {
      const kept = now.parameters[k];
      const lost = kept ? this.losses(checker.getTypeOfSymbol(parameter), checker.getTypeOfSymbol(kept)) : [' is gone'];
      return lost.map((loss) => `(${parameter.name})${loss}`);
    });
    return [...lostParameters, ...this.losses(before.getReturnType(), now.getReturnType()).map((loss) => `()${loss}`)];
  }
}

/** What the declaration file `after` lacks of `before`, in sentences. */
export function lostTypes(before, after) {
  const program = ts.createProgram([before, after], { strict: true, target: ts.ScriptTarget.ES2023, types: [] });
  const comparison = new Comparison(program);
  const { checker } = comparison;
  const exportsOf = (file) =>
    new Map(
      checker
        .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
        .map((symbol) => [
          symbol.name,
          symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
        ]),
    );
  const meanings = [
    [ts.SymbolFlags.Value, (symbol) => checker.getTypeOfSymbol(symbol)],
    [ts.SymbolFlags.Type, (symbol) => checker.getDeclaredTypeOfSymbol(symbol)],
  ];
  const kept = exportsOf(after);
  return [...exportsOf(before)].flatMap(([name, symbol]) =>
    meanings.flatMap(([meaning, typeOf]) => {
      if (!(symbol.flags & meaning)) return [];
      if (!(kept.get(name)?.flags & meaning)) return [`${name} is gone`];
      return comparison.losses(typeOf(symbol), typeOf(kept.get(name))).map((loss) => name + loss);
    }),
  );
}
