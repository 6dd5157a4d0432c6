// Loaded by the operator's commands alone.
export * from '@nint/services/admin';
