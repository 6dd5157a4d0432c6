// A spreadsheet's A1 addresses. Rows and columns count from 0 here.

const LETTERS = 26;

export function columnLetters(index: number): string {
  const letter = String.fromCharCode('A'.charCodeAt(0) + (index % LETTERS));
  return index < LETTERS ? letter : columnLetters(Math.floor(index / LETTERS) - 1) + letter;
}

export function columnIndex(letters: string): number {
  return [...letters].reduce((sum, letter) => LETTERS * sum + parseInt(letter, 36) - 9, 0) - 1;
}
