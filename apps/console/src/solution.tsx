import { ruleTitle } from '@nint/report/views';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Result } from './api';
import { Gantt } from './gantt';
import { classes, Table } from './parts';
import { RosterGrid } from './roster-grid';

/** A longer list is cut here. The downloads have it whole. */
const MAX_ROWS = 200;

interface Shown {
  readonly result: Result;
  /** What differs from this one is marked. */
  readonly other?: Result | null;
}

function Values({ result: { values }, other }: Shown): JSX.Element {
  const [text, setText] = useState('');
  const isNotable = (name: string, value: number): boolean =>
    other?.values ? value !== other.values[name] : value !== 0;
  const rows = Object.entries(values ?? {}).filter(([name, value]) =>
    text ? name.includes(text) : isNotable(name, value),
  );
  const title = text ? 'Variables of that name' : other ? 'Values that differ' : 'Values that are not zero';
  return (
    <section>
      <h2>
        {title}: {rows.length > MAX_ROWS ? `the first ${MAX_ROWS} of ${rows.length}` : rows.length}
      </h2>
      <p>
        <label>
          Find a variable <input type="search" onInput={({ currentTarget }) => setText(currentTarget.value)} />
        </label>
      </p>
      <Table
        headers={['Variable', 'Value']}
        rows={rows.slice(0, MAX_ROWS).map(([name, value]) => [name, String(Number(value.toPrecision(10)))])}
      />
    </section>
  );
}

function Units({ result, other }: Shown): JSX.Element {
  const units = result.schedule?.units ?? [];
  const others = new Map(other?.schedule?.units?.map(({ name, power }) => [name, power]));
  const differs = (name: string, t: number, power: number): boolean =>
    Math.round(others.get(name)?.[t] ?? power) !== Math.round(power);
  return (
    <section>
      <h2>Output in MW, by period</h2>
      <div class="scrolls" tabIndex={0}>
        <table class="grid">
          <thead>
            <tr>
              <td />
              {units[0]?.power.map((_, t) => (
                <th scope="col">{t}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {units.slice(0, MAX_ROWS).map(({ name, power }) => (
              <tr>
                <th scope="row">{name}</th>
                {power.map((output, t) => (
                  <td class={classes(output > 0 && 't1', differs(name, t, output) && 'changed')}>
                    {output > 0 && Math.round(output)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}

export function Solution({ result, other }: Shown): JSX.Element | null {
  if (result.objective === null) return null;
  if (result.roster) return <RosterGrid result={result} roster={result.roster} other={other} />;
  if (result.shop) return <Gantt result={result} shop={result.shop} other={other} />;
  return result.schedule ? <Units result={result} other={other} /> : <Values result={result} other={other} />;
}

export function Costs({ result: { costs } }: Shown): JSX.Element | null {
  if (!costs?.byRule.length) return null;
  const items = (costs.items ?? []).toSorted((a, b) => b.cost - a.cost);
  return (
    <section>
      <h2>What it costs</h2>
      <Table headers={['Rule', 'Cost']} rows={costs.byRule.map(({ rule, cost }) => [ruleTitle(rule), cost])} />
      {items.length > 0 && (
        <details>
          <summary>Each cost, the dearest first</summary>
          <Table
            headers={['What', 'Cost']}
            rows={items.slice(0, MAX_ROWS).map(({ message, cost }) => [message, cost])}
          />
        </details>
      )}
    </section>
  );
}
