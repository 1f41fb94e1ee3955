import { Failure } from '../../core/model/failure';

export const alreadyExists = (path: string): Failure =>
  new Failure('file-exists', `${path} already exists`, 'choose another name, or add --force to overwrite it');

/** Turns an error of the file system into advice. Anything else passes through. */
export function fileFailure(error: unknown, path: string, verb: 'read' | 'write'): unknown {
  const { code, syscall } = Object(error) as NodeJS.ErrnoException;
  if (!code || !syscall) return error;
  if (code === 'EEXIST') return alreadyExists(path);
  if (code === 'ENOSPC' || code === 'EDQUOT' || code === 'EFBIG')
    return new Failure(
      'disk-full',
      `The disk is full, or allows no larger file, at ${path}`,
      'free some space or write to another disk',
    );
  if (code === 'EISDIR') return new Failure('file-access', `${path} is a folder`, 'name a file');
  if (code === 'ENOENT' || code === 'ENOTDIR') {
    if (verb === 'write')
      return new Failure('not-found', `The folder for ${path} does not exist`, 'create it first, or check the name');
    return new Failure('not-found', `There is no file ${path}`, 'check the name');
  }
  if (['EACCES', 'EPERM', 'EROFS'].includes(code))
    return new Failure(
      'file-access',
      `You do not have permission to ${verb} ${path}`,
      'check its permissions, or choose another place',
    );
  return new Failure('file-access', `Could not ${verb} ${path} (${code})`, 'check the name and the disk');
}

export function withFile<T>(path: string, verb: 'read' | 'write', work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw fileFailure(error, path, verb);
  }
}
