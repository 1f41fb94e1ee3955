import { expect, test } from 'vitest';
import { doubtOf } from '../../../core/guess/confidence';
import { guessReadings } from '../../../core/guess/guess';
import { twinGroups, twinText } from '../../../core/guess/twins';
import { nonPictures } from '../../support/guess-trials';
import { realSample } from '../../support/samples';

const guessesOf = ({ data }) => guessReadings(data, data.length);
const formatsAt = (level, guesses) =>
  guesses.filter(({ confidence }) => confidence === level).map(({ reading }) => reading.format);

test('a photograph has one likely layout, shared by its twin, and the rest are unlikely', (context) => {
  const guesses = guessesOf(realSample('balls-1000x750.nv21', context));
  expect(formatsAt('likely', guesses)).toEqual(['NV12', 'NV21']);
  expect(formatsAt('possible', guesses)).toEqual([]);
  expect(doubtOf(guesses)).toBeUndefined();
  const groups = twinGroups(guesses);
  expect(twinText(groups[0])).toContain('Cb from Cr');
  expect(groups.flat()).toHaveLength(guesses.length);
});

test('grey, which may be a mosaic of a colourless scene, is only possible', (context) => {
  const guesses = guessesOf(realSample('ov9281-ceiling-640x400.grey', context, 'field'));
  expect(guesses[0]).toMatchObject({ reading: { format: 'GREY' }, confidence: 'possible' });
  expect(formatsAt('unlikely', guesses)).toEqual(expect.arrayContaining(['YUYV', 'UYVY']));
  expect(doubtOf(guesses)).toContain('do not settle it');
});

test('nothing is convincing in bytes that hold no picture', () => {
  for (const file of nonPictures()) expect(doubtOf(guessesOf(file))).toContain('No reading is convincing');
});
