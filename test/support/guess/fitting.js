/** Fits a softmax over each file's candidate layouts, and "none of these", by Newton's method. */
import { sum, times } from '../../../core/common/numbers';
import { hintsIn } from '../../../core/files/name-hints';
import { candidatesIn } from '../../../core/guess/score/candidates';
import { weigher } from '../../../core/guess/score/features';
import { ROUGH_WEIGHTS } from '../../../core/guess/score/rough-weights';
import { hasLayoutOf } from './verdicts';

const ROUNDS = 25;
/** How hard each weight is pulled towards the rough one, for a feature that varies by 1 among a file's candidates. */
const RIDGE = 1;

const NAMES = Object.keys(ROUGH_WEIGHTS).sort();
const ROUGH = NAMES.map((name) => ROUGH_WEIGHTS[name]);

function asGuess({ kind, stride, shape: { width, height, skip, step, frames } }) {
  return { reading: { format: kind.format.id, width, height, strides: [stride], skip, frameBytes: step }, frames };
}

/** The features and the layout of each choice, and which choice is right. The last choice is "none of these". */
export function exampleOf(file) {
  const { data, name, weight = 1, reading, repo, label } = file;
  const found = candidatesIn(data, data.length, name && hintsIn(name));
  const rights = found.filter((candidate) => reading && hasLayoutOf(asGuess(candidate), file));
  const candidates = found.filter((candidate) => rights.indexOf(candidate) < 1);
  const layouts = candidates.map(asGuess);
  const right = candidates.indexOf(rights[0]);
  const choices = [...candidates.map(({ features }) => features), { none: 1 }];
  return { choices, layouts, right: right < 0 ? candidates.length : right, weight, repo, label };
}

/** Gaussian elimination, for a matrix that is positive definite. */
function solve(matrix, vector) {
  const rows = matrix.map((row, index) => [...row, vector[index]]);
  rows.forEach((pivot, index) => {
    for (const row of rows.filter((other) => other !== pivot)) {
      const factor = row[index] / pivot[index];
      pivot.forEach((value, column) => (row[column] -= factor * value));
    }
  });
  return rows.map((row, index) => row.at(-1) / row[index]);
}

function chancesOf(choices, weights) {
  const totals = choices.map(({ at, values }) =>
    values.reduce((total, value, index) => total + value * weights[at[index]], 0),
  );
  const top = Math.max(...totals);
  const odds = totals.map((total) => Math.exp(total - top));
  const all = odds.reduce((a, b) => a + b);
  return odds.map((each) => each / all);
}

function newtonStep(examples, weights, ridges) {
  const gradient = weights.map((weight, index) => ridges[index] * (weight - ROUGH[index]));
  const hessian = ridges.map((ridge, row) => Float64Array.from(ridges, (_, column) => (row === column ? ridge : 0)));
  for (const { choices, right, weight } of examples) {
    const mean = new Float64Array(weights.length);
    chancesOf(choices, weights).forEach((chance, choice) => {
      if (chance < 1e-5 && choice !== right) return;
      const { at, values } = choices[choice];
      at.forEach((row, index) => {
        mean[row] += chance * values[index];
        gradient[row] += weight * (chance - Number(choice === right)) * values[index];
        for (let other = 0; other < at.length; other++)
          hessian[row][at[other]] += weight * chance * values[index] * values[other];
      });
    });
    hessian.forEach((line, row) => mean.forEach((value, column) => (line[column] -= weight * mean[row] * value)));
  }
  return solve(hessian, gradient);
}

export function fitWeights(examples) {
  const places = new Map(NAMES.map((name, index) => [name, index]));
  const largest = times(NAMES.length, () => 0);
  const sparse = (features) => {
    const entries = Object.entries(features).filter(([, value]) => value);
    const unknown = entries.find(([name]) => !places.has(name));
    if (unknown) throw new Error(`${unknown[0]} has no rough weight`);
    for (const [name, value] of entries)
      largest[places.get(name)] = Math.max(largest[places.get(name)], Math.abs(value));
    return { at: entries.map(([name]) => places.get(name)), values: entries.map(([, value]) => value) };
  };
  const packed = examples.map((example) => ({ ...example, choices: example.choices.map(sparse) }));
  const ridges = NAMES.map((name, index) => (name === 'none' ? 1e-3 : RIDGE * Math.min(1, largest[index]) ** 2 + 1e-4));
  const lossOf = (weights) =>
    packed.reduce(
      (loss, { choices, right, weight }) => loss - weight * Math.log(chancesOf(choices, weights)[right] + 1e-300),
      0,
    ) + weights.reduce((loss, weight, index) => loss + (ridges[index] * (weight - ROUGH[index]) ** 2) / 2, 0);
  let weights = ROUGH;
  let loss = lossOf(weights);
  for (let round = 0; round < ROUNDS; round++) {
    const step = newtonStep(packed, weights, ridges);
    const moved = (share) => weights.map((weight, index) => weight - share * step[index]);
    const share = [1, 0.5, 0.2, 0.05, 0.01].find((each) => lossOf(moved(each)) < loss - 0.01);
    if (!share) break;
    weights = moved(share);
    loss = lossOf(weights);
  }
  return Object.fromEntries(NAMES.map((name, index) => [name, Number(weights[index].toFixed(2))]));
}

export const weightsSource = (weights) =>
  [
    "/** What one unit of each feature adds to the log of a layout's odds. `npm run bench guess-fit` writes this file. */",
    'export const WEIGHTS: Readonly<Partial<Record<string, number>>> = {',
    ...Object.entries(weights).map(([name, weight]) => `  ${name}: ${weight},`),
    '};\n',
  ].join('\n');

const FOLDS = 5;

/** How many real examples come out right under weights that were fitted to nothing from their repository. */
export function crossValidate(real, made) {
  const repos = [...new Set(real.map(({ repo }) => repo))];
  const counts = times(FOLDS, (fold) => {
    const isLeftOut = ({ repo }) => repos.indexOf(repo) % FOLDS === fold;
    const weights = fitWeights([...real, ...made].filter((example) => !isLeftOut(example)));
    const weightOf = weigher(weights);
    const isFirst = ({ choices, layouts, right }) =>
      right < layouts.length && choices.every((choice) => weightOf(choice) <= weightOf(choices[right]));
    return real.filter(isLeftOut).filter(isFirst).length;
  });
  return sum(counts);
}
