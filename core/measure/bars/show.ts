import type { Sheet, Table } from '../sheet';
import type { BarsReading, BarsResult } from './result';

const withError = ({ name, error }: BarsReading): string => `${name} (error ${error.toFixed(1)})`;

const readingTable = ({ readings }: BarsResult): Table => ({
  title: 'Readings, with their error in 8-bit code values',
  columns: [{ name: 'reading' }, { name: 'error', digits: 1 }, { name: 'note' }, { name: 'flags' }],
  rows: readings.map(({ name, error, ties, isCurrent, flags }) => [
    name,
    error,
    [ties && 'ties', isCurrent && 'in use'].filter(Boolean).join(', '),
    flags.join(' '),
  ]),
});

const barTable = ({ bars, components }: BarsResult): Table => ({
  title: 'Bars',
  columns: [
    { name: 'bar' },
    { name: 'seen' },
    { name: 'reference' },
    ...components.map((name) => ({ name, digits: 1 })),
  ],
  rows: bars.map(({ name, color, reference, stored }) => [name, color, reference, ...stored]),
});

export function show(result: BarsResult): Sheet {
  const { readings, pattern, isExact, bars, changes } = result;
  const [best, ...others] = readings;
  const tied = others.filter(({ ties }) => ties).map(({ name }) => name);
  const figures = [
    { label: isExact ? 'Best reading' : 'Nearest reading', value: withError(best) },
    ...(tied.length > 0 ? [{ label: 'Ties with', value: tied.join('; ') }] : []),
    ...readings.filter(({ isCurrent }) => isCurrent).map((own) => ({ label: 'In use', value: withError(own) })),
    { label: 'Pattern', value: isExact ? pattern : `like ${pattern}` },
  ];
  return {
    figures,
    tables: [readingTable(result), barTable(result)],
    markings: bars.map(({ outline, reference }) => ({ kind: 'outline', points: outline, fill: reference })),
    offers: changes ? [{ text: 'use the reading that the bars show', changes }] : [],
  };
}
