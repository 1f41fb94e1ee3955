/** What a file's bytes add to its name. These share the code `assumed` with files.ts. */
import { finding, type Finding } from '../../model/finding';

export const storageFinding = (fact: string): Finding =>
  finding('note', 'assumed', `The name does not say how the samples are stored. By their values, they ${fact}.`);

export const deeperThanNamedFinding = (bits: number): Finding =>
  finding('warning', 'assumed', `The name says ${bits} bits, but many of the values need more.`, {
    remedies: [{ text: 'give --format, or try "planescope guess"' }],
  });

export const nameNoteFinding = (note: string): Finding => finding('note', 'format-name', note);
