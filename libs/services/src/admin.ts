// An entry of its own, `@nint/services/admin`, so that an operator's commands do not load Nest.
export { backUpTo, restoreFrom } from './backup-files';
export { issueToken } from './security/tenants';
