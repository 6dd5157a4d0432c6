/** Markup. Only `markup` makes it, so any other text that reaches a page is escaped. */
export class Html {
  constructor(readonly text: string) {}
}

export type Content = Html | string | number | false | null | undefined | readonly Content[];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

function textOf(content: Content): string {
  if (content instanceof Html) return content.text;
  if (content === false || content === null || content === undefined) return '';
  if (typeof content === 'object') return content.map(textOf).join('');
  return String(content).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** Named so that the formatter leaves the white space in its templates alone. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(parts.reduce((text, part, k) => text + textOf(contents[k - 1]) + part));
}

/** The first cell of each row heads it. Columns from `firstNumber` on are set to the right. */
export function table(headers: readonly string[], rows: readonly (readonly Content[])[], firstNumber = 1): Html {
  const kind = (column: number): string => (column >= firstNumber ? 'number' : 'text');
  const head = headers.map((header, k) => markup`<th scope="col" class="${kind(k)}">${header}</th>`);
  const body = rows.map(
    ([first, ...rest]) =>
      markup`<tr><th scope="row">${first}</th>${rest.map((cell, k) => markup`<td class="${kind(k + 1)}">${cell}</td>`)}</tr>`,
  );
  return markup`<table class="plain"><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`;
}

export function section(id: string, title: string, ...contents: Content[]): Html {
  return markup`<section id="${id}"><h2>${title}</h2>${contents}</section>`;
}

/** A part that the reader can open. It is open from the start, and so is printed, if it is short. */
export function folded(title: string, isShort: boolean, content: Content): Html {
  return markup`<details${isShort && markup` open`}><summary>${title}</summary>${content}</details>`;
}
