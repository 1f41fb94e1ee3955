/** The list of checks against the source: the manual is made from the list, so it must be complete. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../../build/paths.js';
import { runChecks } from '../../../core/diagnosis/check';
import { SECTIONS } from '../../../core/diagnosis/checks';
import { FAILURE_CODES } from '../../../core/diagnosis/reports/failures';

/** Decoders report as they go, and a failure carries its own finding. */
const MAY_MAKE_FINDINGS = /^core\/(diagnosis|codecs)\/|^core\/model\/failure|^native\/v4l2\/device-errors/;
/** The second argument of each call. */
const CODE_ARGUMENT = /\bfinding\([^,]+,\s*([^,]+),/g;

const makers = ['core', 'native', 'main', 'renderer']
  .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)))
  .filter((path) => /\.(ts|svelte)$/.test(path))
  .map((path) => ({ path, calls: [...readFileSync(join(ROOT, path), 'utf8').matchAll(CODE_ARGUMENT)] }))
  .filter(({ calls }) => calls.length > 0);

/** An argument may choose between codes. One that passes on a failure's code has a type to hold it. */
function codesIn(argument) {
  if (/^(problem\.)?code$/.test(argument)) return Object.keys(FAILURE_CODES);
  const choices = argument.replace(/^[^?]*\?/, '').split(':');
  return choices.map((choice) => choice.replace('${problem.code}', 'CODE').replace(/['`\s]/g, ''));
}

test('the list declares every code that is given, and no other', () => {
  const given = makers.flatMap(({ calls }) => calls.flatMap(([, argument]) => codesIn(argument)));
  const declared = SECTIONS.flatMap(({ codes }) => codes.flatMap(Object.keys));
  expect(new Set(given)).toEqual(new Set(declared));
});

test('findings get their words in core/diagnosis/', () => {
  expect(makers.map(({ path }) => path).filter((path) => !MAY_MAKE_FINDINGS.test(path))).toEqual([]);
});

test('a check ends the search only by a finding of its own', () => {
  const giving = (codes, endsSearch) => ({ run: () => codes.map((code) => ({ code })), endsSearch });
  const checks = [giving(['a']), giving([], () => true), giving(['b', 'c'], ({ code }) => code === 'b'), giving(['d'])];
  expect(runChecks(checks, {}).map(({ code }) => code)).toEqual(['a', 'b', 'c']);
});
