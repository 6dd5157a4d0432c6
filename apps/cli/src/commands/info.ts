import { compiledModel, readProblem } from '@nint/problems/kinds';
import { infoOf, type Magnitudes, type ModelCounts, type ModelInfo } from '@nint/problems/model/kind';
import type { Command } from 'commander';
import { FLAGS, PROBLEM_FILE } from '../flags';
import { printable, warn } from '../text';

const STRUCTURE_LABELS: Record<keyof ModelInfo['structure'], string> = {
  partitioningRows: 'Set-partitioning rows',
  packingRows: 'Set-packing rows',
  coveringRows: 'Set-covering rows',
  variableBounds: 'Variable bounds',
  nonlinearRows: 'Nonlinear rows',
  products: 'Products',
  nonlinearTerms: 'Other nonlinear terms',
  semiContinuous: 'Semi-continuous',
  sosSets: 'SOS sets',
  indicators: 'Indicator rows',
};

const line = (label: string, ...cells: (string | number)[]): string =>
  `${label.padEnd(24)}${cells.map((cell) => String(cell).padStart(12)).join('')}`;

function magnitudeLine(label: string, range: Magnitudes): string[] {
  return range
    ? [line(`  ${label}`, ...[range.smallest, range.largest].map((size) => Number(size.toPrecision(3))))]
    : [];
}

function textOf({ name, sense, type, size, structure, magnitudes, presolved }: ModelInfo): string {
  const count = (label: string, field: keyof ModelCounts): string =>
    line(`  ${label}`, size[field], presolved?.[field] ?? '-');
  const features = Object.entries(STRUCTURE_LABELS).flatMap(([field, label]) => {
    const number = structure[field as keyof typeof structure];
    return number > 0 ? [line(`  ${label}`, number)] : [];
  });
  return [
    `${printable(name)}: ${type}, to ${sense === 'min' ? 'minimise' : 'maximise'}`,
    '',
    line('Size', 'As written', 'Presolved'),
    count('Variables', 'variables'),
    count('  binary', 'binaries'),
    count('  other integer', 'integers'),
    count('  continuous', 'continuous'),
    count('Rows', 'constraints'),
    count('  equations', 'equations'),
    count('Nonzeros', 'nonzeros'),
    ...(presolved ? [] : ['  Presolve finds no solution; nint solve says why.']),
    ...(features.length > 0 ? ['', 'Structure', ...features] : []),
    '',
    line('Magnitudes', 'Smallest', 'Largest'),
    ...magnitudeLine('Coefficients of rows', magnitudes.matrix),
    ...magnitudeLine('Objective', magnitudes.objective),
    ...magnitudeLine('Bounds', magnitudes.bounds),
    ...magnitudeLine('Sides of rows', magnitudes.sides),
  ].join('\n');
}

export function addInfoCommand(program: Command): void {
  program
    .command('info')
    .description("print a model's size, structure and magnitudes, and what presolve leaves of it")
    .argument('<file>', PROBLEM_FILE)
    .addOption(FLAGS.json())
    .action(async (file: string, { json }: { json?: boolean }) => {
      const info = infoOf(compiledModel(await readProblem(file)));
      info.warnings.forEach(warn);
      console.log(json ? JSON.stringify(info) : textOf(info));
    });
}
