import { frameFindings } from '../../core/diagnosis/frame/checks';
import { pictureFindings } from '../../core/diagnosis/picture/checks';
import { guessReadings } from '../../core/guess/guess';
import { bareFrame } from '../../core/model/frame';
import { familyOf, faultyFrames, mistakenFrames, scene, soundFiles } from './diagnosis-trials';
import { rasterFrom } from './samples';

const findingsOf = (data, reading) => [
  ...pictureFindings(rasterFrom(data, reading), false),
  ...frameFindings(bareFrame(data), reading),
];
const brief = ({ format, width, height, strides }) => `${format} ${width}x${height}/${strides ?? ''}`;

/** Counts of right and wrong answers over some pictures, with a line for each miss. */
export function scoreDiagnosis(pictures, context, seed = 1) {
  const scores = {
    files: 0,
    first: 0,
    firstThree: 0,
    falseErrors: 0,
    faults: 0,
    found: 0,
    mistakes: 0,
    named: 0,
    misses: [],
  };
  pictures.forEach((name, index) => {
    const image = scene(name, context);
    for (const { data, reading, frames } of soundFiles(image, seed + index)) {
      const guesses = guessReadings(data, data.length);
      const geometry = (each, count) => [each.width, each.height, each.strides[0], count, familyOf(each)].join();
      const place = guesses.findIndex((guess) => geometry(guess.reading, guess.frames) === geometry(reading, frames));
      const errors = findingsOf(data.subarray(0, data.length / frames), reading).filter(
        ({ severity }) => severity === 'error',
      );
      scores.files++;
      scores.first += Number(place === 0);
      scores.firstThree += Number(place >= 0 && place < 3);
      scores.falseErrors += Number(errors.length > 0);
      if (place !== 0)
        scores.misses.push(
          `${name}: ${frames} of ${brief(reading)} placed ${place} after ${guesses.slice(0, 2).map((guess) => `${brief(guess.reading)} ${guess.score}`)}`,
        );
      for (const { message } of errors) scores.misses.push(`${name}: sound ${brief(reading)}: ${message}`);
    }
    for (const [trials, all, right] of [
      [faultyFrames(image, seed + 100 + index), 'faults', 'found'],
      [mistakenFrames(image, seed + 200 + index), 'mistakes', 'named'],
    ]) {
      for (const { fault, data, wrong, isFound } of trials) {
        const findings = findingsOf(data, wrong);
        scores[all]++;
        if (isFound(findings)) scores[right]++;
        else
          scores.misses.push(
            `${name}: ${fault} in ${brief(wrong)} gave ${findings.map(({ code, mend }) => code + (JSON.stringify(mend) ?? ''))}`,
          );
      }
    }
  });
  return scores;
}
