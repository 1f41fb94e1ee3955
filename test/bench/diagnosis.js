/** How often `guess` and `check` are right, on the pictures that they were tuned with and on those held out. */
import { guessReadings } from '../../core/guess/guess';
import { scoreDiagnosis } from '../support/diagnosis-scores';
import { HELD_OUT_PICTURES, scene, TUNING_PICTURES } from '../support/diagnosis-trials';
import { ffmpeg } from '../support/programs';
import { heading, race, row, skippingContext as context } from './report';

heading(
  'Diagnosis',
  'pictures',
  'guessed first',
  'in the first three',
  'faults found',
  'wrong formats named',
  'sound frames with an error',
);
for (const [name, pictures] of Object.entries({ 'held out': HELD_OUT_PICTURES, tuning: TUNING_PICTURES })) {
  const { files, first, firstThree, faults, found, mistakes, named, falseErrors, misses } = scoreDiagnosis(
    pictures,
    context,
    pictures === TUNING_PICTURES ? 1 : Number(process.env.SEED ?? 5000),
  );
  row(
    name,
    `${first} of ${files}`,
    `${firstThree} of ${files}`,
    `${found} of ${faults}`,
    `${named} of ${mistakes}`,
    `${falseErrors} of ${files}`,
  );
  if (process.env.SHOW_MISSES) console.error(misses.join('\n'));
}
const { width, height, data } = scene(HELD_OUT_PICTURES[0], context);
const frame = ffmpeg(
  `-f rawvideo -pix_fmt rgba -s ${width}x${height} -i - -s 1920x1080 -pix_fmt nv12 -f rawvideo -`,
  data,
);
console.log(
  `\nGuessing a 1080p frame takes ${race([() => guessReadings(frame, frame.length)], 3, 0)[0].toFixed(0)} ms.`,
);
