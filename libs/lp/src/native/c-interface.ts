// The part of HiGHS's C interface (`highs_c_api.h`) that solves LPs, bound by koffi.

/** Each returns −1 for an error, but where its name says otherwise. */
const PROTOTYPES = {
  version: 'const char *Highs_version()',
  create: 'void *Highs_create()',
  destroy: 'void Highs_destroy(void *)',
  getSizeofHighsInt: 'int Highs_getSizeofHighsInt(void *)',
  getOptionType: 'int Highs_getOptionType(void *, const char *, int *)',
  setBoolOptionValue: 'int Highs_setBoolOptionValue(void *, const char *, int)',
  setIntOptionValue: 'int Highs_setIntOptionValue(void *, const char *, int)',
  setDoubleOptionValue: 'int Highs_setDoubleOptionValue(void *, const char *, double)',
  setStringOptionValue: 'int Highs_setStringOptionValue(void *, const char *, const char *)',
  passLp:
    'int Highs_passLp(void *, int, int, int, int, int, double, double *, double *, double *, double *, double *, int *, int *, double *)',
  changeColsCostBySet: 'int Highs_changeColsCostBySet(void *, int, int *, double *)',
  changeColsBoundsBySet: 'int Highs_changeColsBoundsBySet(void *, int, int *, double *, double *)',
  changeRowsBoundsBySet: 'int Highs_changeRowsBoundsBySet(void *, int, int *, double *, double *)',
  setBasis: 'int Highs_setBasis(void *, int *, int *)',
  zeroAllClocks: 'int Highs_zeroAllClocks(void *)',
  run: 'int Highs_run(void *)',
  getModelStatus: 'int Highs_getModelStatus(void *)',
  getIntInfoValue: 'int Highs_getIntInfoValue(void *, const char *, int *)',
  getBasis: 'int Highs_getBasis(void *, int *, int *)',
  getSolution: 'int Highs_getSolution(void *, double *, double *, double *, double *)',
  getDualRay: 'int Highs_getDualRay(void *, int *, double *)',
  getPrimalRay: 'int Highs_getPrimalRay(void *, int *, double *)',
  getBasicVariables: 'int Highs_getBasicVariables(void *, int *)',
  getBasisTransposeSolve: 'int Highs_getBasisTransposeSolve(void *, double *, double *, int *, int *)',
} as const;

export type CInterface = Record<keyof typeof PROTOTYPES, (...values: unknown[]) => unknown>;

/** Throws if koffi is not installed, if the file is no library for this machine, or if it lacks a function. */
export function bindLibrary(path: string): CInterface {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- optional, and loaded only beside a native library
  const koffi = require('koffi') as { load(path: string): { func(prototype: string): () => unknown } };
  const library = koffi.load(path);
  const functions = Object.entries(PROTOTYPES).map(([name, prototype]) => [name, library.func(prototype)]);
  return Object.fromEntries(functions) as CInterface;
}
