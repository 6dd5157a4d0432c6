/** Bad input or settings: the user's to mend. The message is complete, and is shown with no stack trace. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}
