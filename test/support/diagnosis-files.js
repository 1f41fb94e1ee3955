/** `check` on a file, in this process, with flags as they are typed. */
import { Command } from 'commander';
import { checkFile } from '../../main/checking/check-file';
import { addSourceOptions, requestOf } from '../../main/cli/options';
import { findingJson } from '../../main/cli/terminal';
import { openSource } from '../../main/sources/open';
import { onePicture } from '../../main/sources/walk';

const NEVER = new AbortController().signal;

async function withFile(path, flags, work) {
  const command = new Command();
  addSourceOptions(command);
  const given = command.parse(flags, { from: 'user' }).opts();
  const { source, changes } = await openSource(requestOf([path], { ...given, partial: 'yes' }), NEVER);
  try {
    return await work(source, changes);
  } finally {
    source.close();
  }
}

/** The findings, as `--json` prints them. */
export const checked = (path, flags = []) =>
  withFile(path, flags, async (source, changes) => {
    const { findings } = await checkFile(source, changes, { range: { first: 0, last: Infinity }, stop: NEVER });
    return findings.map(findingJson);
  });

export const faultsIn = async (path, flags) =>
  (await checked(path, flags)).filter(({ severity }) => severity !== 'note');

export const pictureIn = (path, flags, index = 0) =>
  withFile(path, flags, async (source, changes) => {
    const { picture } = await onePicture(source, index, changes, NEVER);
    return { ...picture, data: picture.data.slice() };
  });
